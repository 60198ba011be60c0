import iconv from 'iconv-lite'
import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { createDatabase, refusalOf } from '../support/database'
import { errorsOf, transferring, zipped } from '../support/transfer'

let db, app
beforeAll(async () => {
  db = await createDatabase(`
    create table people (id serial primary key, last_name text not null, code text, born date, price numeric, active boolean);
    create table posts (id serial primary key, title text, body text, published timestamp, labels text[], at timestamptz, count int, doc jsonb)`)
  app = transferring(await db.open())
})
beforeEach(() => db.sql.run('truncate people, posts'))

const people = () =>
  db.sql.rows('select last_name, code, born, price, active from people order by id')
async function column(table, name, content, options) {
  expect(errorsOf(await app.load(table, content, options))).toEqual([])
  return (await db.sql.rows(`select ${name} from ${table} order by id`)).flat()
}

const ROWS = [
  ['Müller', '00123', '1990-12-25', '1234.50', 't'],
  ['O"Neil, Jr', null, '2001-02-03', '-0.75', 'f'],
]
const CLEAN =
  'last_name,code,born,price,active\nMüller,00123,1990-12-25,1234.50,true\n"O""Neil, Jr",,2001-02-03,-0.75,false\n'
const GERMAN =
  'Kunden 2026;;;;\r\n;;;;\r\nLast name;CODE;Born;Price;Active\r\nMüller;00123;25.12.1990;1.234,50 €;ja\r\n\r\n"O""Neil, Jr";;03.02.2001;-0,75;nein\r\n;;;;\r\n'
const RECORDS = [
  '{"last_name": "Müller", "code": "00123", "born": "1990-12-25", "price": 1234.50, "active": true}',
  '{"active": false, "last_name": "O\\"Neil, Jr", "born": "2001-02-03", "price": -0.75}',
]
const XML = `<p:list xmlns:p="urn:x"><p:made>today</p:made>
  <p:person code="00123"><p:lastName>Müller</p:lastName><p:born>1990-12-25</p:born><p:price> 1234.50 </p:price><p:active>1</p:active></p:person>
  <p:person><p:lastName><![CDATA[O"Neil, Jr]]></p:lastName><p:born>2001-02-03</p:born><p:price>-0.75</p:price><p:active>0</p:active></p:person></p:list>`

function workbook(sheets, is1904 = false) {
  const names = Object.keys(sheets)
  return zipped({
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${Number(is1904)}"/><sheets>${names.map((name, n) => `<sheet name="${name}" r:id="r${n}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Target="s${n}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    'xl/sharedStrings.xml':
      '<sst><si><r><t>Mül</t></r><r><t>ler</t></r><rPh><t>x</t></rPh></si></sst>',
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/s${n}.xml`,
        `<worksheet><sheetData>${sheets[name].map((row) => `<row>${row}</row>`).join('')}</sheetData></worksheet>`,
      ]),
    ),
  })
}
const texts = (...cells) =>
  cells.map((text) => `<c t="inlineStr"><is><t>${text}</t></is></c>`).join('')
const sheet = (shift = 0) => [
  texts('Report'),
  texts('Last name', 'Code', 'Born', 'Price', 'Active'),
  `<c t="s"><v>0</v></c><c s="2"><v>123</v></c><c s="1"><v>${33232 - shift}</v></c><c><v>1234.50</v></c><c t="b"><v>1</v></c>`,
  `${texts('O"Neil, Jr')}<c r="C4" s="1"><v>${36925 - shift}</v></c><c><v>-0.75000000000000011</v></c><c t="b"><v>0</v></c>`,
]

test.each([
  ['a clean file', CLEAN],
  ['a byte order mark and returns alone', `\ufeff${CLEAN.replaceAll('\n', '\r')}`],
  ['UTF-16 with tabs', iconv.encode(GERMAN.replaceAll(';', '\t'), 'utf-16le', { addBOM: true })],
  ['UTF-16 with no mark', iconv.encode(CLEAN, 'utf-16be')],
  ['a German Excel file with a title', iconv.encode(GERMAN, 'windows-1252')],
  ['a named separator', `sep=|\n${GERMAN.replaceAll(';', '|')}`],
  [
    'every cell in quotes',
    '"last_name","code","born","price","active"\n"Müller","00123","12/25/1990","$1,234.50","Y"\n"O""Neil, Jr","","2/3/2001","(0.75)","N"',
  ],
  [
    'backslashes and spaces',
    'last_name, code, born, price, active,\nMüller , ="00123", 25 Dec 1990, 1 234.50, yes,\n"O\\"Neil, Jr", , "February 3rd, 2001", -0.75, no,\n\x1a'.replace(
      ' ="',
      '="',
    ),
  ],
  ['JSON', `[\n${RECORDS.join(',\n')}]`],
  ['JSON in an object', `{"total": 2, "warnings": [], "data": [${RECORDS}]}`],
  ['JSON Lines', `${RECORDS.join('\n\n')}\n`],
  ['XML with namespaces, attributes and CDATA', XML],
  [
    'XML in a declared encoding',
    iconv.encode(`\n<?xml version="1.0" encoding="ISO-8859-1"?>${XML}`, 'latin1'),
  ],
  ['a workbook', () => workbook({ Notes: [texts('Read me')], People: sheet() })],
  ['a workbook of the 1904 epoch', () => workbook({ People: sheet(1462) }, true)],
  ['a ZIP', () => zipped({ '__MACOSX/._a.csv': 'x', 'README.txt': 'x', 'data/a.csv': GERMAN })],
  ['a workbook in a ZIP', async () => zipped({ 'a.xlsx': await workbook({ People: sheet() }) })],
])('%s gives the same rows', async (_, content) => {
  expect(
    errorsOf(await app.load('people', typeof content === 'function' ? await content() : content)),
  ).toEqual([])
  expect(await people()).toEqual(ROWS)
})

test.each([
  ['windows-1252', 'Inês Øster Ångström Muñoz'],
  ['windows-1250', 'Wałęsa Dąbrowski Świątek'],
  ['iso-8859-2', 'Wałęsa Dąbrowski Świątek'],
  ['macintosh', 'Müller François Åke Muñoz'],
  ['windows-1251', 'Иванов Петрова Смирнов Кузнецова Попов Васильева Соколов Михайлова'],
])('%s is told by its words', async (encoding, names) => {
  const content = iconv.encode(`last_name\n${names.replaceAll(' ', '\n')}`, encoding)
  expect((await column('people', 'last_name', content)).join(' ')).toBe(names)
})

describe('what the file cannot settle is a question', () => {
  test.each([
    ['dateOrder', 'last_name,born\nA,01/02/2024', { dateOrder: 'mdy' }, 'born', '2024-01-02'],
    ['decimal', 'last_name;price\nA;1.234', { decimal: ',' }, 'price', '1234'],
    ['decimal', 'last_name,price\nA,"1,234"', { decimal: ',' }, 'price', '1.234'],
    [
      'encoding',
      iconv.encode('last_name\nян', 'koi8-r'),
      { encoding: 'koi8-r' },
      'last_name',
      'ян',
    ],
    [
      'element',
      '<r><a code="1" last_name="A"/><a code="1" last_name="A"/><b last_name="B"/><b last_name="B"/></r>',
      { element: 'b' },
      'last_name',
      'B',
    ],
    [
      'element',
      '{"old": [{"last_name": "A"}], "new": [{"last_name": "B"}]}',
      { element: 'new' },
      'last_name',
      'B',
    ],
    [
      'sheet',
      () => workbook({ One: sheet(), Two: [texts('last name'), texts('B')] }),
      { sheet: 'two' },
      'last_name',
      'B',
    ],
    [
      'entry',
      () => zipped({ 'a.csv': CLEAN, 'b.csv': 'last_name\nB' }),
      { entry: 'b.csv' },
      'last_name',
      'B',
    ],
  ])('%s', async (option, given, answer, name, value) => {
    const content = typeof given === 'function' ? await given() : given
    expect((await app.inspect('people', content)).question.option).toBe(option)
    expect((await refusalOf(app.load('people', content))).kind).toBe('invalid')
    expect((await column('people', name, content, answer))[0]).toBe(value)
  })

  test('but one cell, however far down, settles its whole column', async () => {
    const content = `last_name;born;price\n${'A;01/02/2024;1.234\n'.repeat(6000)}B;13/02/2024;1,5`
    expect((await app.inspect('people', content)).columns.map(({ reading }) => reading)).toEqual([
      undefined,
      'day first',
      'decimal comma',
    ])
    await app.load('people', content)
    expect((await people())[0]).toEqual(['A', null, '2024-02-01', '1234', null])
    expect(
      (await app.inspect('people', 'last_name,born\nA,13/01/2024\nB,01/13/2024')).question.message,
    ).toMatch(/has both/)
  })
})

test('a WordPress export’s items are found unasked, and mapped by element', async () => {
  const item = (
    title,
    date,
  ) => `<item><title>${title}</title><pubDate>${date}</pubDate><dc:creator>ann</dc:creator>
    <content:encoded><![CDATA[<p>a &amp; b]]]]><![CDATA[></p>\n]]></content:encoded><excerpt:encoded><![CDATA[]]></excerpt:encoded>
    <category domain="tag"><![CDATA[tea]]></category><category domain="tag"><![CDATA[new]]></category>
    <wp:postmeta><wp:meta_key>a</wp:meta_key></wp:postmeta><wp:postmeta><wp:meta_key>b</wp:meta_key></wp:postmeta></item>`
  const content = `<?xml version="1.0"?><rss><channel><title>Blog</title>${'<wp:author><wp:id>1</wp:id></wp:author>'.repeat(3)}
    ${item('Tea &#38; cake', 'Tue, 05 Mar 2024 10:15:00 +0200')}${item('Draft', 'Mon, 30 Nov -0001 00:00:00 +0000')}</channel></rss>`
  const map = Object.entries({
    'content:encoded': 'body',
    pubDate: 'published',
    category: 'labels',
  }).map(([header, target]) => ({ header, target }))
  expect(errorsOf(await app.load('posts', content, { map, skipUnknown: true }))).toEqual([])
  expect(await db.sql.rows('select title, body, published, labels from posts order by id')).toEqual(
    [
      ['Tea & cake', '<p>a &amp; b]]></p>\n', '2024-03-05 08:15:00', '{tea,new}'],
      ['Draft', '<p>a &amp; b]]></p>\n', null, '{tea,new}'],
    ],
  )
})

test('times are read in the zone that is given, and JSON keeps its digits', async () => {
  const content =
    '[{"at": "1 July 2026 2:30 pm", "doc": {"id": 1234567890123456789, "n": 1.50}, "count": 5.0}]'
  expect(await column('posts', 'at, doc, count', content, { timeZone: 'Europe/Paris' })).toEqual([
    '2026-07-01 12:30:00+00',
    '{"n": 1.50, "id": 1234567890123456789}',
    '5',
  ])
})

test('each bad cell is reported by its line and column, counting the lines inside quotes', async () => {
  const content =
    'Last name,Born,Price,Active\n"two\nlines",2024-02-30,12%,maybe\n,,,x\nA,45000,,\nB,,,,extra\n"say "hi"",,,\nC,2024-01-01 10:00,,'
  expect(errorsOf(await app.load('people', content))).toEqual([
    expect.stringMatching(/^2 Born: Born must be a date/),
    expect.stringMatching(/^2 Price: Price must be a number/),
    expect.stringMatching(/^2 Active: Active must be yes or no/),
    '4 Last name: Last name is required.',
    expect.stringMatching(/^5 Born: Born must be a date/),
    expect.stringMatching(/^6 null: This row has a value that no header/),
    expect.stringMatching(/^7 null: A quote inside/),
    expect.stringMatching(/^8 Born: Born holds only a day/),
  ])
  expect(await people()).toEqual([])
})

test.each([
  ['nothing', '', /is empty/],
  ['a PDF', '%PDF-1.4 x', /not a CSV, XLSX/],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as XLSX or CSV/],
  [
    'random bytes',
    Buffer.from(Array.from({ length: 999 }, (_, n) => (n * n * 7) % 251)),
    /not a CSV, XLSX/,
  ],
  [
    'half a ZIP',
    async () => (await zipped({ 'a.csv': CLEAN })).subarray(0, 90),
    /damaged or cut off/,
  ],
  ['a ZIP bomb', () => zipped({ 'a.csv': Buffer.alloc(20_000_000, 'a') }), /unpacks to 20 MB/],
  ['an open quote', 'last_name\nA\n"B\nC', /quote on line 3 is never closed/],
  [
    'mixed encodings',
    Buffer.concat([Buffer.from('last_name\nMüller\n'), Buffer.from('Jörg', 'latin1')]),
    /UTF-8, except on line 3/,
  ],
  ['cut-off JSON', `[${RECORDS[0]},\n{"last_name": `, /ends in the middle, after line 2/],
  ['deep JSON', `[{"a": ${'['.repeat(5000)}`, /nested more than 100 deep/],
  ['broken XML', '<a>\n<b></a>', /not valid XML on line 2/],
  ['deep XML', '<a>'.repeat(5000), /nested more than 100 deep/],
  [
    'XML entities',
    '<!DOCTYPE a [<!ENTITY x SYSTEM "file:///nowhere">]><a><b c="&x;"/></a>',
    /entities of its own/,
  ],
  [
    'too many columns',
    Array.from({ length: 2001 }, (_, n) => `c${n}`).join(),
    /more than 2,000 columns/,
  ],
  [
    'an endless cell',
    () => `last_name\n"${'a'.repeat(33_000_000)}`,
    /Line 2 has more than 32,000,000 characters/,
  ],
])('%s is refused in plain words', async (_, content, message) => {
  const refusal = await refusalOf(
    app.load('people', typeof content === 'function' ? await content() : content),
  )
  expect([refusal.kind, refusal.message]).toEqual(['invalid', expect.stringMatching(message)])
})
