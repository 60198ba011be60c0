import { execFile } from 'node:child_process'
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, test } from 'vitest'
import { backdesk } from '../support/command'
import {
  createDatabase,
  direct,
  openDesk,
  refusalOf,
  scratchFolder,
  setup,
  workspaceFile,
} from '../support/database'
import { ACTIVE_STORAGE, filesUnder, PDF, RED, withFiles } from '../support/files'

test.runIf(setup.rails)('Backdesk and Rails read what the other has attached', async () => {
  const db = await createDatabase('')
  const storage = scratchFolder()
  const rails = async (code) => {
    const env = {
      ...process.env,
      DATABASE_URL: direct(db.url),
      STORAGE: storage,
      RAILS_ENV: 'production',
    }
    return JSON.parse(
      (
        await promisify(execFile)(
          'ruby',
          [join(import.meta.dirname, '../fixtures/rails.rb'), code],
          { env },
        )
      ).stdout,
    )
  }
  await rails(`migrate
    ann = Person.create!(name: "Ann")
    ann.avatar.attach(io: StringIO.new(Base64.decode64("${RED.toString('base64')}")), filename: "ann.png")
    ann.documents.attach(io: StringIO.new("Hello"), filename: "hello.txt")
    Person.create!(name: "Bob").documents.attach(ann.documents.first.blob)
    ann.update_column(:updated_at, Time.utc(2020))`)

  const app = withFiles(await db.open({ storage }))
  const [avatar, documents] = [app.at('people', '1', 'avatar'), app.at('people', '1', 'documents')]
  expect(
    (await app.resource('people')).fields.flatMap(({ name, files }) =>
      files ? [[name, files.many]] : [],
    ),
  ).toEqual([
    ['avatar', false],
    ['documents', true],
  ])
  const [picture] = await avatar.list()
  expect([picture.name, await avatar.bytes(picture)]).toEqual(['ann.png', RED])
  expect(
    (await backdesk(['--url', db.url, 'show', 'people', '1', '--json'])).json().files.avatar,
  ).toEqual([picture])

  const [shared] = await documents.add('Résumé.pdf', PDF)
  await documents.change([], [shared.id])
  await avatar.change([], [picture.id])
  expect(
    await rails(`ann, bob = Person.order(:id).to_a
      blob = ann.documents.first.blob
      # Opening a blob checks its checksum.
      content = blob.open { |file| Base64.strict_encode64(file.binmode.read) }
      [ann.documents.count, blob.filename.to_s, blob.content_type, blob.byte_size, blob.key, content, blob.identified?,
       (blob.created_at - Time.now).abs < 3600, ann.updated_at.year > 2020, ann.avatar.attached?, bob.documents.first.download]`),
  ).toEqual([
    1,
    'Résumé.pdf',
    'application/pdf',
    PDF.length,
    expect.stringMatching(/^[a-z\d]{28}$/),
    PDF.toString('base64'),
    true,
    true,
    true,
    false,
    'Hello',
  ])
  expect(filesUnder(storage).filter((name) => /^..\/..\//.test(name))).toHaveLength(2)
})

describe("in Active Storage's tables", () => {
  async function shop(key, more = '') {
    const db = await createDatabase(`${ACTIVE_STORAGE}
      create table blog_posts (id bigserial primary key); insert into blog_posts values (1);
      insert into active_storage_blobs values (101, '${key}', 'a.txt', 'text/plain', '{}', 'local', 6, '', now());
      insert into active_storage_attachments values (101, 'cover', 'Blog::Post', 1, 101, now()); ${more}`)
    const storage = join(scratchFolder(), 'a/b/storage')
    mkdirSync(storage, { recursive: true })
    const put = (path, text) => {
      mkdirSync(dirname(join(storage, path)), { recursive: true })
      writeFileSync(join(storage, path), text)
    }
    return {
      db,
      storage,
      put,
      cover: withFiles(await db.open({ storage })).at('blog_posts', '1', 'cover'),
    }
  }
  const FILE = { id: '101' }

  test('a file that is gone is missing, and a service that is not set up or not mounted says so', async () => {
    const { db, storage, cover } = await shop('abcdef')
    const answer = async (place) => {
      const response = await place.get(FILE)
      return `${response.status} ${await response.text()}`
    }
    expect(await answer(cover)).toBe('404 The file is missing.')
    expect(await answer(withFiles(await db.open()).at('blog_posts', '1', 'cover'))).toMatch(
      /service “local” is not set up/,
    )
    rmSync(storage, { recursive: true })
    expect((await refusalOf(cover.add('b.png', RED, ['101']))).message).toMatch(/cannot be reached/)
    expect([existsSync(storage), await cover.list()]).toMatchObject([false, [FILE]])
  })

  test.each(['../outside', '..', '....outside', 'ab/../../../../outside', 'ab..x', 'linked'])(
    'the key %s cannot lead out of its root, to read or to delete',
    async (key) => {
      const { storage, put, cover } = await shop(key)
      for (const path of ['../outside', '../../....outside', '../nk/linked']) put(path, 'SECRET')
      symlinkSync(dirname(storage), join(storage, 'li'))
      const response = await cover.get(FILE)
      expect([response.status, await response.text()]).toEqual([
        403,
        expect.stringMatching(/leads outside/),
      ])
      await cover.change([], ['101'])
      for (const path of ['../outside', '../../....outside', '../nk/linked'])
        expect(readFileSync(join(storage, path), 'utf8')).toBe('SECRET')
    },
  )

  test('with no service set up, a removed file stays for Rails to purge', async () => {
    const { db } = await shop('abcdef')
    await withFiles(await db.open())
      .at('blog_posts', '1', 'cover')
      .change([], ['101'])
    expect(
      await db.sql.rows(
        'select key, (select count(*) from active_storage_attachments) from active_storage_blobs',
      ),
    ).toEqual([['abcdef', '0']])
  })

  test('a field that holds one file, and was left with several, can be cleared of them', async () => {
    const { db } = await shop(
      'abcdef',
      `insert into active_storage_blobs select n, 'key' || n, 'b', null, null, 'local', 1, '', now() from generate_series(102, 103) n;
      insert into active_storage_attachments select n, 'cover', 'Blog::Post', 1, n, now() from generate_series(102, 103) n`,
    )
    const app = withFiles(
      await db.shaped(
        'resources: { blog_posts: { fields: { cover: { attachment: { many: false } } } } }',
      ),
    )
    expect(await app.at('blog_posts', '1', 'cover').change([], ['101'])).toHaveLength(2)
  })

  const attached = (...models) =>
    models
      .map(
        ([model, id]) =>
          `insert into active_storage_attachments (name, record_type, record_id, blob_id, created_at) values ('cover', '${model}', ${id}, 101, now());`,
      )
      .join('')
  const attachments = (db) => db.sql.value('select count(*) from active_storage_attachments')

  test("another model's files are not taken for a table's own, and a guess is never deleted", async () => {
    const { db } = await shop(
      'abcdef',
      `create table notes (id int primary key); create table pages (id int primary key);
      insert into notes values (1), (2); insert into pages values (1); ${attached(['Forum::Note', 1], ['Note', 2], ['Wiki::Page', 1])}`,
    )
    const app = withFiles(await db.open())
    expect([
      await app.at('notes', '1', 'cover').list(),
      await app.at('notes', '2', 'cover').list(),
    ]).toMatchObject([[], [{ name: 'a.txt' }]])
    expect((await refusalOf(app.at('pages', '1', 'cover').stage('a.png', RED))).kind).toBe(
      'forbidden',
    )
    for (const resource of ['notes', 'pages'])
      await app.call('records.delete', { resource, key: ['1'] })
    expect(await attachments(db)).toBe('4')
  })

  test('a table whose key record_id cannot hold, and a login that cannot remove files, work as they would without', async () => {
    const { db } = await shop(
      'abcdef',
      `create table users (id uuid primary key default gen_random_uuid()); ${attached(['User', 0])}`,
    )
    const app = await db.openAs(
      'grant select on all tables in schema public to $role; grant all on users, blog_posts to $role',
    )
    await app.create('users', {})
    expect(await app.titles('users')).toHaveLength(1)
    await app.call('records.delete', { resource: 'blog_posts', key: ['1'] })
    expect(await attachments(db)).toBe('2')
  })

  test('one can be switched off, and a role that names one is told to declare it', async () => {
    const { db } = await shop('abcdef')
    const off = await db.shaped(
      'resources: { blog_posts: { fields: { cover: { attachment: false } } } }',
    )
    expect(await off.show('blog_posts', '1')).toEqual({ id: '1' })
    const roles = 'roles: { r: { blog_posts: { can: [read], hidden: [cover] } } }'
    const { call } = await db.open({ workspace: workspaceFile(roles) })
    expect((await call('workspace.status', {})).problems[0].message).toMatch(/Declare it/)
    await db.sql.run('delete from active_storage_attachments')
    const workspace = workspaceFile(
      `resources: { blog_posts: { fields: { cover: { attachment: true } } } }\n${roles}`,
    )
    const limited = await openDesk(await db.login('grant select on blog_posts to $role'), {
      workspace,
    })
    expect((await limited.call('workspace.status', {})).problems).toEqual([])
  })

  test("removing a picture purges the variants that Rails made of it, and a new one is the model's", async () => {
    const { db, storage, put, cover } = await shop(
      'abcdef',
      `
      insert into active_storage_variant_records values (7, 101, 'digest');
      insert into active_storage_blobs values (102, 'ghijkl', 'v.png', 'image/png', '{}', 'local', 1, '', now());
      insert into active_storage_attachments values (102, 'image', 'ActiveStorage::VariantRecord', 7, 102, now())`,
    )
    for (const path of ['ab/cd/abcdef', 'gh/ij/ghijkl', 'va/ri/variants/abcdef/old']) put(path, 'x')
    await cover.add('new.png', RED, ['101'])
    const [[key, model], other] = await db.sql.rows(
      'select key, record_type from active_storage_blobs b left join active_storage_attachments on blob_id = b.id',
    )
    expect([filesUnder(storage), model, other]).toEqual([
      [`${key.slice(0, 2)}/${key.slice(2, 4)}/${key}`],
      'Blog::Post',
      undefined,
    ])
  })
})
