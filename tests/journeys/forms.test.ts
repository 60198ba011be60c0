import { expect, test } from 'vitest'
import { onTheDemo } from '../support/demo-journey'
import { see } from '../support/window'

onTheDemo('desktop', (app) => {
  const refused = (label, message) =>
    see(app.input(label)).toHaveAccessibleDescription(new RegExp(message))

  test('a new record: required marks, defaults, errors beside fields, and another', async () => {
    await app.goTo('Products')
    await app.link('New product').click()
    await see(app.input('Stock')).toHaveValue('0')
    await see(app.input('SKU')).toHaveAttribute('aria-required', 'true')
    await see(app.input('Created at')).toHaveAttribute('placeholder', 'Filled in automatically')

    await app.input('SKU').fill('X'.repeat(17))
    await app.button('Save').click()
    await refused('Name', 'Name is required.')
    await refused('Category', 'Category is required.')
    await refused('SKU', 'at most 16 characters')
    await see(app.input('Name')).toBeFocused()

    await app.input('Name').fill('Matcha')
    await app.input('SKU').fill('TEA-201')
    await app.search('Category', 'te', 'Tea')
    await app.input('Price').fill('0')
    await app.button('Save').click()
    await refused('Price', 'Price must be more than 0.')
    await app.input('Price').fill('12.50')
    await app.button('Save').click()
    await refused('SKU', 'Another product already has this SKU.')

    await app.input('SKU').fill('TEA-299')
    await app.button('Add an item').click()
    await app.input('Flavours 1').fill('grassy, "sweet"')
    await app.search('Tags', 'org', 'Organic')
    await app.button('Save and add another').click()
    await see(app.page.getByText('Created Matcha.')).toBeVisible()
    await see(app.input('Name')).toHaveValue('')

    const stored = `select category_id, price, stock, flavours[1], description, t.name from products p
      join product_tags on product_id = p.id join tags t on t.id = tag_id where sku = 'TEA-299'`
    expect(await app.sql.rows(stored)).toEqual([
      ['2', '12.50', '0', 'grassy, "sweet"', null, 'Organic'],
    ])
  })

  test('a child starts with its parent, and a choice deleted meanwhile is refused', async () => {
    await app.sql.run(
      `insert into products (name, sku, category_id, price) values ('Ghost', 'G', 1, 1)`,
    )
    await app.visit('/record?resource=orders&key=7')
    await app.link('New order line').click()
    await see(app.input('Order')).toHaveValue('BD-10007')
    await app.search('Product', 'ghost', 'Ghost')
    await app.input('Unit price').fill('2')
    await app.sql.run(`delete from products where sku = 'G'`)
    await app.button('Save').click()
    await refused('Product', 'Product must be an existing product')

    await app.search('Product', 'sencha', 'Sencha')
    await app.button('Save').click()
    await see(app.value('Order')).toHaveText('BD-10007')
    await see(app.value('Amount')).toHaveText('2.00')
  })

  test('a select loads more as it is scrolled, and takes Enter for the best match', async () => {
    await app.visit('/edit?resource=orders&key=8')
    await app.input('Customer').click()
    const options = app.page.getByRole('listbox', { name: 'Matches' }).getByRole('option')
    await see(options).toHaveCount(30)
    await options.last().scrollIntoViewIfNeeded()
    await see(options).toHaveCount(60)

    await app
      .input('Customer')
      .fill(await app.sql.value('select email from customers where id = 777'))
    await see(options).toHaveCount(1)
    await see(options).toHaveAttribute('data-combobox-selected')
    await app.page.keyboard.press('Enter')
    await app.button('Save').click()
    await app.heading('BD-10008')
    expect(await app.sql.value('select customer_id from orders where id = 8')).toBe('777')
  })

  test('a select keeps a title typed in full, and is cleared by emptying it', async () => {
    for (const [text, stored] of [
      ['Sencha', '24'],
      ['', null],
    ]) {
      await app.visit('/edit?resource=posts&key=2')
      await app.input('Product').fill(text)
      if (text) await see(app.option(text)).toHaveAttribute('data-combobox-selected')
      await app.button('Save').click()
      await see(app.link('Edit')).toBeVisible()
      expect(await app.sql.value('select product_id from posts where id = 2')).toBe(stored)
    }
  })

  test('many-to-many links are added and removed', async () => {
    await app.sql.run(
      'delete from product_tags where product_id = 1; insert into product_tags values (1, 1), (1, 2)',
    )
    await app.visit('/edit?resource=products&key=1')
    await app.button('Remove Bestseller').click()
    await app.search('Tags', 'lim', 'Limited')
    await app.button('Save').click()
    await see(app.link('Edit')).toBeVisible()
    expect(
      await app.sql.rows('select tag_id from product_tags where product_id = 1 order by 1'),
    ).toEqual([['2'], ['6']])
  })

  test('a conflict shows both values; what only one side changed merges', async () => {
    await app.visit('/edit?resource=customers&key=9')
    await app.input('First name').fill('Mine')
    await app.input('Last name').fill('Also mine')
    await app.input('Company').fill('My company')
    await app.search('City', 'porto', 'Porto')
    await app.sql.run(
      `update customers set first_name = 'Other', last_name = 'Kept', phone = '123', city_id = (select id from cities where name = 'Cork') where id = 9`,
    )
    await app.button('Save').click()

    const choice = (label) => app.dialog.getByRole('radiogroup', { name: label })
    await see(choice('First name')).toHaveText('TheirsOtherYoursMine')
    await see(choice('City')).toHaveText('TheirsCorkYoursPorto')
    await see(app.button('Save these choices')).toBeDisabled()
    for (const [label, side] of [
      ['First name', 'Yours'],
      ['Last name', 'Theirs'],
      ['City', 'Yours'],
    ])
      await choice(label).getByLabel(side).check()
    await app.button('Save these choices').click()

    await app.heading('Mine Kept')
    const stored =
      'select company, phone, t.name from customers c join cities t on t.id = city_id where c.id = 9'
    expect(await app.sql.rows(stored)).toEqual([['My company', '123', 'Porto']])
  })

  test('leaving with unsaved changes asks first', async () => {
    const tags = app.link('Tags', app.page.getByRole('navigation'))
    await app.visit('/edit?resource=posts&key=1')
    await app.input('Title').fill('Half a thought')
    await tags.click()
    await app.button('Keep editing').click()
    await app.page.keyboard.press('ControlOrMeta+r')
    await see(app.input('Title')).toHaveValue('Half a thought')
    await tags.click()
    await app.button('Discard changes').click()
    await app.heading('Tags')
    expect(await app.sql.value('select title from posts where id = 1')).toBe(
      'Why we roast on Mondays',
    )
  })

  test('delete first shows what goes with the record, or what blocks it', async () => {
    await app.visit('/record?resource=categories&key=1')
    await app.heading('Coffee')
    await app.button('Delete').click()
    await see(app.dialog).toContainText('Blocked by 20 products')
    await see(app.button('Delete category')).toBeHidden()
    await app.button('OK').click()

    const id = await app.sql.value(
      'select order_id from order_lines group by 1 having count(*) = 3 order by 1 desc',
    )
    await app.visit(`/record?resource=orders&key=${id}`)
    await app.heading(/^BD-/)
    await app.button('Delete').click()
    await see(app.dialog).toContainText('Also deletes 3 order lines')
    await app.button('Delete order').click()
    await app.count('3,199 orders')
    expect(await app.sql.value('select count(*) from order_lines where order_id = $1', [id])).toBe(
      '0',
    )
  })

  test('the demo is reset from its menu', async () => {
    await app.sql.run('delete from posts')
    await app.goTo('Posts')
    await see(app.page.getByText('No posts yet')).toBeVisible()
    await app.page.getByRole('button', { name: 'Demo shop' }).click()
    await app.page.getByRole('menuitem', { name: 'Reset the demo…' }).click()
    await app.button('Reset').click()
    await app.count('12 posts')
  })
})
