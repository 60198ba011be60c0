import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import iconv from 'iconv-lite'
import { describe, expect, test } from 'vitest'
import { scratchFolder } from '../support/database'
import { migrated, SHOP } from '../support/shop'
import { fileWith } from '../support/transfer'
import { HOSTS, openWindow, see, violationsOn } from '../support/window'

describe.each(HOSTS.filter(({ available }) => available))('in the $host host', ({ host }) => {
  test('a file is questioned, mapped, tried and imported, and the list is exported', async () => {
    const db = await migrated(`${SHOP}; alter table customers add born date`)
    const app = await openWindow(host, ['--url', db.url])
    const { page, dialog } = app
    const checkAccess = async (name) => {
      if (host === 'browser') expect(await violationsOn(page), name).toEqual([])
    }
    async function saved(press) {
      if (host === 'browser')
        return readFileSync(
          await (await Promise.all([page.waitForEvent('download'), press()]))[0].path(),
          'utf8',
        )
      const filePath = join(scratchFolder(), 'saved')
      await app.saveTo(filePath)
      await press()
      await expect.poll(() => readFileSync(filePath, 'utf8')).toBeTruthy()
      return readFileSync(filePath, 'utf8')
    }
    const file = fileWith(
      iconv.encode(
        'Kunden\r\n\r\nNachname;E-Mail;Born;Credit\r\nMüller;m@example.com;01/02/1990;1.200,00\r\nAnne;ann@example.com;;10\r\nJörg;j@example.com;;-4\r\n',
        'windows-1252',
      ),
    )
    const open = async () => {
      await app.button('Import').click()
      await dialog.locator('input[type=file]').setInputFiles(file)
    }

    await app.goTo('Customers')
    await open()
    await see(dialog).toContainText('CSV · windows-1252 · Semicolon · header on line 3')
    await app.button('How it is read').click()
    await checkAccess('question')
    await app.button('day first: 1990-02-01').click()
    await see(dialog).toContainText('The file has no column for Name')
    await app.choose('Field for Nachname', 'Name')
    await app.choose('If a record exists already', 'Update the record')
    await app.choose('The same value in every row', 'Country')
    await app.input('Country').fill('Chile')
    await app.button('Try it').click()
    await see(dialog.getByRole('region', { name: 'Bad rows' })).toContainText(
      '6CreditCredit must be at least 0.',
    )
    await see(dialog.getByRole('region', { name: 'Updated' })).toContainText('NameAnnAnne')
    await checkAccess('tried')
    expect(await db.sql.value('select count(*) from customers')).toBe('3')
    expect(await saved(() => app.button('Save them to mend').click())).toMatch(
      /Jörg;j@example.com;;-4;Line 6/,
    )
    await app.button('Import only the good rows').click()
    await app.button('Close', dialog).click()
    await see(app.rows).toHaveCount(4)
    expect(
      await db.sql.rows('select name, born, credit, country from customers where id > 3'),
    ).toEqual([['Müller', '1990-02-01', '1200', 'Chile']])

    await open()
    await see(app.input('Field for Nachname')).toHaveValue('Name')
    await app.button('Another file').click()
    expect(await saved(() => app.button('Get a template').click())).toMatch(
      /^\ufeffname,country,email,/,
    )
    await page.keyboard.press('Escape')

    await page.getByLabel('Select Müller').check()
    await app.button('Export', page.getByRole('toolbar')).click()
    await see(dialog).toContainText('Export 1 customer')
    await checkAccess('export')
    expect(await saved(() => app.button('Export', dialog).click())).toMatch(
      /^\ufeffid,name,.*\n\d+,Müller,Chile,[^\n]*\n$/,
    )
    expect(app.errors).toEqual([])
    await app.close()
  })

  test('pasted cells are imported like a file, with what was noticed and chosen on the way', async () => {
    const db = await migrated(SHOP)
    const app = await openWindow(host, ['--url', db.url])
    const { page, dialog } = app
    await app.goTo('Customers')
    await app.button('Import').click()
    await see(dialog).toContainText('paste cells')
    await page.evaluate((text) => {
      const clipboardData = new DataTransfer()
      clipboardData.setData('text/plain', text)
      document.activeElement.dispatchEvent(
        new ClipboardEvent('paste', { clipboardData, bubbles: true }),
      )
    }, 'Name\tEmail\tCredit\r\nAnne\tann@example.com\t15%\r\nLee, Jo\tjo@example.com\t5\r\n* as of May\r\n')
    await app.choose('If a record exists already', 'Update the record')
    await app.choose('The same value in every row', 'Country')
    await app.input('Country').fill('Chile')
    await app.choose('Update only', 'Credit')
    await app.input('Country').focus()
    await app.button('Try it').click()
    await see(dialog).toContainText('Notes under the table are left out: “* as of May” (line 4).')
    if (host === 'browser') expect(await violationsOn(page)).toEqual([])
    await app.button('15% is 15').click()
    await see(app.input('Country')).toHaveValue('Chile')
    await app.button('Try it').click()
    await app.button('Back', dialog).click()
    await see(app.input('Country')).toHaveValue('Chile')
    await app.button('Try it').click()
    await app.button('Import', dialog).click()
    await see(dialog).toHaveCount(0)
    await see(app.rows).toHaveCount(4)
    expect(
      await db.sql.rows(
        `select name, credit, country is not distinct from 'Chile' from customers where email ~ '^(ann|jo)@' order by id`,
      ),
    ).toEqual([
      ['Ann', '15', 'f'],
      ['Lee, Jo', '5', 't'],
    ])
    expect(app.errors).toEqual([])
    await app.close()
  })
})
