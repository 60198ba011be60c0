import { test } from 'vitest'
import { migrated } from '../support/shop'
import { oneHost, openWindow, see } from '../support/window'

// Bob pays for Ann's order, and for one of Cy's.
const INVOICED = `
  create table customers (id int primary key, name text);
  create table orders (id int primary key, customer_id int references customers on delete cascade);
  create table invoices (id int primary key, order_id int references orders, customer_id int references customers);
  insert into customers values (1, 'Ann'), (2, 'Bob'), (3, 'Cy');
  insert into orders values (1, 1), (2, 2), (3, 3), (4, 3);
  insert into invoices values (1, 1, 2), (2, 2, 2), (3, 3, 2), (4, 4, 3)`

test.each(oneHost('browser'))(
  'a blocked delete links only to a list that holds all that blocks it, in the $host',
  async ({ host }) => {
    const app = await openWindow(host, ['--url', (await migrated(INVOICED)).url])
    const link = app.dialog.getByRole('link')
    async function blocked(key, name, invoices) {
      await app.visit(`/record?resource=customers&key=${key}`)
      await app.heading(name)
      await app.button('Delete').click()
      await see(app.dialog.getByRole('listitem')).toContainText(invoices)
    }

    for (const customer of [
      [1, 'Ann', '1 invoice'],
      [3, 'Cy', '2 invoices'],
    ]) {
      await blocked(...customer)
      await see(link).toHaveCount(0)
      await app.button('OK').click()
    }
    await blocked(2, 'Bob', '3 invoices')
    await link.click()
    await app.count('3 invoices')
    await app.close()
  },
)
