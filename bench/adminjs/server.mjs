// Serves the orders of the database at the given URL, and prints its port.
import AdminJSExpress from '@adminjs/express'
import { Adapter, Database, Resource } from '@adminjs/sql'
import AdminJS from 'adminjs'
import express from 'express'

const connectionString = process.argv[2]
AdminJS.registerAdapter({ Database, Resource })
const database = await new Adapter('postgresql', {
  connectionString,
  database: new URL(connectionString).pathname.slice(1),
}).init()

// Its enum filter fails unless it is told the values.
const status = database.table('orders').properties.find((property) => property.name() === 'status')
status._availableValues = ['pending', 'paid', 'shipped', 'delivered', 'refunded']

const admin = new AdminJS({
  resources: ['orders', 'customers', 'cities', 'regions', 'countries'].map((name) => ({
    resource: database.table(name),
  })),
})
const server = express()
  .use(admin.options.rootPath, AdminJSExpress.buildRouter(admin))
  .listen(0, '127.0.0.1', () => console.log(server.address().port))
