import { buffer } from 'node:stream/consumers'
import iconv from 'iconv-lite'
import { beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { ZipFile } from 'yazl'
import { createDatabase, refusalOf } from '../support/database'
import { errorsOf, transferring, zipped } from '../support/transfer'

let db, app
beforeAll(async () => {
  db = await createDatabase(`
    create table people (id serial primary key, last_name text not null, code text, born date, price numeric, active boolean);
    create table posts (id serial primary key, title text, body text, published timestamp, labels text[], at timestamptz, count int, doc jsonb);
    create type grade as enum ('A', 'b+', 'b-', '10', 'on_hold');
    create table marks (id serial primary key, grade grade, big bigint, day date, clock time, stay daterange)`)
  app = transferring(await db.open())
})
beforeEach(() => db.sql.run('truncate people, posts, marks'))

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

function workbook(sheets, is1904 = false, { inBook = '', inSheet = '' } = {}) {
  const names = Object.keys(sheets)
  return zipped({
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${Number(is1904)}"/><sheets>${names.map((name, n) => `<sheet name="${name}" r:id="r${n}"/>`).join('')}</sheets>${inBook}</workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, n) => `<Relationship Id="r${n}" Target="s${n}.xml"/>`).join('')}</Relationships>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="00000\\-0000"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>',
    'xl/sharedStrings.xml':
      '<sst><si><r><t>Mül</t></r><r><t>ler</t></r><rPh><t>x</t></rPh></si></sst>',
    ...Object.fromEntries(
      names.map((name, n) => [
        `xl/s${n}.xml`,
        `<worksheet><sheetData>${sheets[name].map((row) => `<row>${row}</row>`).join('')}</sheetData>${inSheet}</worksheet>`,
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
  [
    'JSON deep in an object',
    `{"meta": {"pages": [1]}, "data": {"n": 2, "items": [${RECORDS}], "ok": true}}`,
  ],
  ['JSON beside a deeper list', `{"meta": {"links": [{"a": 1}]}, "data": [${RECORDS}]}`],
  ['full-width digits', CLEAN.replace('1234.50', '１２３４．５０')],
  ['currency codes', CLEAN.replace('1234.50', 'CHF 1234.50').replace('-0.75', '-0.75 EUR')],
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

const cell = (text) => `"${text.replaceAll('"', '""')}"`

test.each([
  ['posts', 'labels', 'a, b', '{a,b}'],
  ['posts', 'labels', 'a, b; c;', '{"a, b",c}'],
  ['posts', 'labels', "'tis, O'Neil", "{'tis,O'Neil}"],
  ['posts', 'labels', '"a; b", c', '{"a; b",c}'],
  ['posts', 'labels', `['a, b', "it's", None]`, `{"a, b",it's,NULL}`],
  ['posts', 'labels', '["a", 1.50, null]', '{a,1.50,NULL}'],
  ['posts', 'labels', '[["a", "b"], ["c", "d"]]', '{{a,b},{c,d}}'],
  ['posts', 'labels', '[]', '{}'],
  ['marks', 'grade', 'B+', 'b+'],
  ['marks', 'day', 'Tues the 5th of March, 2024', '2024-03-05'],
  ['marks', 'day', 'mar, 2 de abril de 2024', '2024-04-02'],
  ['marks', 'day', 'Dienstag, den 5. März 2024', '2024-03-05'],
  ['marks', 'clock', '1899-12-30 10:00', '10:00:00'],
  ['marks', 'stay', '[2024-02-01,2024-04-03)', '[2024-02-01,2024-04-03)'],
  ['marks', 'grade', 'On-hold', 'on_hold'],
])('in %s.%s, %s is %s', async (table, name, text, value) => {
  expect(await column(table, name, `${name}\n${cell(text)}`)).toEqual([value])
})

test.each([
  ['posts', 'count', 'INV-001', /must be a number/],
  ['posts', 'count', 'TOP-10', /must be a number/],
  ['posts', 'count', '5 MIO', /must be a number/],
  ['posts', 'count', '50¢', /must be a number/],
  ['posts', 'labels', "[['a'], ['b']]", /must be a list/],
  ['posts', 'at', '2024-01-01 10:00 IST', /several time zones/],
  ['marks', 'grade', 'A+', /must be one of/],
  ['marks', 'day', 'before 5 March 2024', /must be a date/],
  ['marks', 'day', '5 Mar - Apr 2024', /must be a date/],
  ['marks', 'clock', '2024-03-05 10:00', /holds only a time/],
  ['marks', 'stay', '[01/02/2024,03/04/2024)', /must be a date/],
  ['marks', 'grade', '1.0', /must be one of/],
])('in %s.%s, %s is not taken for something else', async (table, name, text, message) => {
  expect(errorsOf(await app.load(table, `${name}\n${cell(text)}`))).toEqual([
    expect.stringMatching(message),
  ])
})

test('a cross among ticks is not taken for yes, and a given word is never a blank', async () => {
  const content = 'last_name,active\nA,✓\nB,x\nC,-'
  expect(errorsOf(await app.load('people', content))).toEqual([
    expect.stringMatching(/^3 .*ticks and “x”/),
  ])
  expect(await column('people', 'active', content, { no: ['x', '-'] })).toEqual(['t', 'f', 'f'])
})

test('a file that stops in mid-row is noticed, unless its rows leave their last blanks out', async () => {
  expect(errorsOf(await app.load('people', 'last_name,code,price\nA,1,2\nB,1'))).toEqual([
    expect.stringMatching(/^3 .*cut off/),
  ])
  expect(await column('people', 'code', 'last_name,code,price\nA,1,2\nB\nC,3')).toEqual([
    '1',
    null,
    '3',
  ])
})

test('a separator too many is noticed although the last cell is blank, unless all rows end in one', async () => {
  expect(errorsOf(await app.load('people', 'last_name,price,code\nA,1,5,\nB,2,\n'))).toEqual([
    expect.stringMatching(/^2 .*needs quotes/),
  ])
  expect(await column('people', 'code', 'last_name,price,code\nA,1,5,\nB,2,,\n')).toEqual([
    '5',
    null,
  ])
})

test('a row of empty text and NULL is a record', async () => {
  expect(await column('people', 'last_name', 'last_name,code\n"",\n"",""\n,\nA,\n')).toEqual([
    '',
    'A',
  ])
})

test('a JSON record’s own lists are not taken for the records', async () => {
  expect(await column('posts', 'doc', '{"doc": {"parts": [{"title": "x"}]}}')).toEqual([
    '{"parts": [{"title": "x"}]}',
  ])
})

test('an XML element that repeats is one item even alone, and one with markup in place of text is an error', async () => {
  const posts = (...inner) => `<posts>${inner.map((one) => `<post>${one}</post>`).join('')}</posts>`
  expect(
    await column(
      'posts',
      'labels',
      posts('<labels>Food, drink</labels>', '<labels>a</labels><labels>b</labels>'),
    ),
  ).toEqual(['{"Food, drink"}', '{a,b}'])
  expect(
    errorsOf(
      await app.load('posts', posts('<body><p>x</p></body>', '<body>y</body>'), {
        skipUnknown: true,
      }),
    ),
  ).toEqual([expect.stringMatching(/text mixed with elements/)])
})

describe('in a workbook', () => {
  const number = (value, style = 0) => `<c s="${style}"><v>${value}</v></c>`

  test('a cell that is merged downwards stands for each of its rows', async () => {
    const rows = [texts('last name', 'code'), texts('A', 'x'), texts('B'), '', texts('C')]
    const inSheet = '<mergeCells><mergeCell ref="B2:B4"/></mergeCells>'
    expect(await column('people', 'code', await workbook({ rows }, false, { inSheet }))).toEqual([
      'x',
      'x',
      null,
    ])
  })

  test('a code keeps its format, and a day may be before 1900', async () => {
    const rows = [
      texts('last name', 'code', 'born'),
      texts('A') + number(12345678, 3) + number(-243, 1),
    ]
    expect(await column('people', 'code, born', await workbook({ rows }))).toEqual([
      '01234-5678',
      '1899-05-01',
    ])
  })

  test('a number whose last digits are lost is an error, and a round one is not', async () => {
    const rows = [
      texts('big'),
      number('1.234567890123457E+18'),
      number('4111111111111110'),
      number('1E+18'),
    ]
    const result = await app.load('marks', await workbook({ rows }), { skipBad: true })
    expect(errorsOf(result)).toEqual(Array(2).fill(expect.stringMatching(/last digits/)))
    expect(await db.sql.rows('select big from marks')).toEqual([['1000000000000000000']])
  })

  test('the 0 that stands in for a formula’s result is not imported', async () => {
    const rows = [texts('count'), '<c><f>2*3</f><v>0</v></c>']
    const inBook = '<calcPr fullCalcOnLoad="1"/>'
    expect(errorsOf(await app.load('posts', await workbook({ rows }, false, { inBook })))).toEqual([
      expect.stringMatching(/not been calculated/),
    ])
    expect(await column('posts', 'count', await workbook({ rows }))).toEqual(['0'])
  })
})

test.each([
  ['a decimal comma between commas', 'last_name,price,born\nA,"1,5",\nBö,1.234,never', {}, '1234'],
  [
    'a code page and no header',
    iconv.encode('Bö|1234|never', 'latin1'),
    { encoding: 'latin1', separator: '|', headers: ['last_name', 'price', 'born'] },
    '1234',
  ],
  ['a title', 'People\n\nlast_name,price,born\nBö,7,never', { headerLine: 3 }, '7'],
  [
    'a workbook with decimal commas in text',
    () =>
      workbook({
        rows: [
          texts('last_name', 'price', 'born'),
          `${texts('Bö')}<c><v>1.234</v></c>${texts('never')}`,
        ],
      }),
    { decimal: ',' },
    '1.234',
  ],
])('bad rows saved from %s give the same values once mended', async (_, given, options, price) => {
  const request = app.request(
    'people',
    typeof given === 'function' ? await given() : given,
    options,
  )
  expect((await app.call('imports.run', request)).rejected).toBe(1)
  const mended = String(await app.fetched(await app.call('imports.saveRejected', request))).replace(
    'never',
    '',
  )
  const { question } = await app.inspect('people', mended, options)
  const answer = question ? { decimal: ',' } : {}
  expect(await column('people', 'last_name, price', mended, { ...options, ...answer })).toEqual([
    'Bö',
    price,
  ])
})

test('a saved bad row leaves alone what its record did not mention', async () => {
  await app.load('people', 'id,last_name,code\n1,A,kept')
  const options = { onDuplicate: 'update' }
  const request = app.request(
    'people',
    '[{"id": 1, "price": "lots"}, {"id": 1, "code": "new"}]',
    options,
  )
  await app.call('imports.run', request)
  const saved = String(await app.fetched(await app.call('imports.saveRejected', request)))
  expect(await column('people', 'code, price', saved.replace('lots', '5'), options)).toEqual([
    'kept',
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
  [
    'a ZIP with a changed byte',
    async () => {
      const zip = new ZipFile()
      zip.addBuffer(Buffer.from(CLEAN), 'a.csv', { compress: false })
      zip.end()
      const bytes = await buffer(zip.outputStream)
      bytes.write('9', bytes.indexOf('1234.50'))
      return bytes
    },
    /damaged or cut off \(a wrong checksum/,
  ],
  ['JSON under a comment', `// people\n[${RECORDS}]`, /starts with a comment/],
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
