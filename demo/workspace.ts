import { defineWorkspace, type HookContext } from 'backdesk'
import { de } from './german'

const slugOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .replace(/^-|-$/g, '')

/** Keeps each order's total equal to the sum of its lines, also when a line moves to another order. */
async function retotal({ record, previous, query, update }: HookContext): Promise<void> {
  const stale = await query(
    `select id, due from orders, lateral (select coalesce(sum(amount), 0) as due from order_lines where order_id = orders.id) lines
    where id in ($1, $2) and total <> due`,
    [record.order_id ?? null, previous.order_id ?? null],
  )
  // Unlike SQL of our own, `update` is recorded, so that an undo takes it back too.
  for (const { id, due } of stale) await update('orders', [String(id)], { total: due ?? 0 })
}

const sold = {
  resource: 'orders',
  date: 'placed_at',
  where: { status: { not_in: ['pending', 'refunded'] } },
}

export default defineWorkspace({
  version: 1,
  banner: 'announcement',
  menu: [
    {
      label: 'Sales',
      children: [
        { page: 'sales' },
        { resource: 'orders', icon: 'cart' },
        { resource: 'to_ship', icon: 'truck' },
        { resource: 'customers', icon: 'users' },
        { resource: 'monthly_sales', icon: 'chart' },
      ],
    },
    {
      label: 'Catalogue',
      children: [
        { resource: 'products', icon: 'package' },
        { resource: 'categories', icon: 'folder' },
        { resource: 'tags', icon: 'tag' },
      ],
    },
    {
      label: 'Settings',
      when: { or: [{ '$user.admin': true }, { '$user.roles': 'manager' }] },
      children: [
        'site_settings',
        { resource: 'shop_details', icon: 'building' },
        { label: 'Places', icon: 'map', children: ['countries', 'regions', 'cities'] },
      ],
    },
  ],
  namespaces: {
    blog: {
      menu: [
        { resource: 'posts', icon: 'article' },
        { label: 'Markdown guide', url: 'https://commonmark.org/help/', icon: 'help' },
      ],
    },
  },
  types: { euros: { type: 'money', currency: 'EUR' } },
  looks: { kilos: { suffix: ' kg', decimals: 2 } },

  resources: {
    orders: {
      search: ['reference', 'customer.first_name', 'customer.last_name', 'customer.email'],
      searchFilters: { gift: { gift: true }, city: { 'customer.city.name': { start: '$value' } } },
      scopes: {
        large: { label: 'Over €200', where: { total: { gt: 200 } }, group: 'size' },
      },
      states: {
        field: 'status',
        events: {
          pay: { label: 'Mark as paid', from: 'pending', to: 'paid', when: { total: { gt: 0 } } },
          ship: {
            from: 'paid',
            to: 'shipped',
            when: { '$settings.shipping_open': true },
            set: { shipped_on: '$now' },
          },
          deliver: { from: 'shipped', to: 'delivered' },
          refund: {
            from: ['paid', 'shipped', 'delivered'],
            to: 'refunded',
            confirm: 'The customer gets the whole amount back.',
            reason: true,
            danger: true,
          },
        },
      },
      actions: {
        gift_wrap: {
          label: 'Make it a gift',
          when: { gift: false, status: { in: ['pending', 'paid'] } },
          input: { note: { label: 'Card text', required: true }, deliver_after: {} },
          set: { gift: true },
          priority: 20,
        },
      },
      list: {
        columns: ['reference', 'customer', 'status', 'order_lines', 'total', 'gift', 'placed_at'],
        sort: '-placed_at',
      },
      show: [
        'reference',
        'status',
        'placed_at',
        'total',
        'note',
        'order_lines',
        { sidebar: 'Delivery', fields: ['customer', 'gift', 'deliver_after', 'shipped_on'] },
        { sidebar: 'Payment', fields: ['payment_ref', 'invoice'] },
      ],
      form: [
        'reference',
        'customer',
        'status',
        'shipped_on',
        { group: 'Delivery', fields: ['gift', 'note', 'deliver_after'] },
        'order_lines',
      ],
      fields: {
        customer: { dialog: true },
        invoice: { attachment: { accept: ['application/pdf'], maxBytes: 10_000_000 } },

        gift: { inline: true },
        total: { type: 'euros', readonly: true },
        shipped_on: { visible: { status: { not_in: ['pending', 'paid'] } } },
        order_lines: { label: 'Lines', nested: true, required: true },
      },
      rules: [
        {
          when: { gift: { checked: true } },
          then: {
            text: { note: 'For a gift, this is printed on the card.' },
            style: { note: 'info' },
          },
        },
      ],
    },
    to_ship: {
      table: 'orders',
      label: 'To ship',
      singular: 'Order',
      hint: 'Paid, and waiting for the warehouse',
      where: { status: 'paid' },
      actions: ['update'],
      batch: false,
      list: {
        columns: ['reference', 'customer', 'order_lines', 'status', 'placed_at'],
        sort: 'placed_at',
      },
      fields: { order_lines: { look: { list: 'chips' } } },
    },
    order_lines: {
      parent: 'order',
      title: '{quantity} × {product}',
      list: { columns: ['order', 'product', 'quantity', 'unit_price', 'amount'], sort: 'id' },
      fields: {
        product: { select: { set: 'on_sale' }, carry: { unit_price: 'price' } },
        unit_price: { type: 'euros' },
        amount: { type: 'euros' },
      },
      hooks: { afterCreate: retotal, afterUpdate: retotal, afterDelete: retotal },
    },

    customers: {
      search: ['first_name', 'last_name', 'email', 'company', 'city.name'],
      searchFilters: { vip: { spent: { gteq: 1000 } }, city: { 'city.name': { start: '$value' } } },
      scopes: {
        business: { where: { company: { present: true } } },
        subscribed: { where: { newsletter: true } },
      },
      list: {
        columns: ['first_name', 'last_name', 'email', 'city', 'orders', 'spent', 'age'],
        sort: '-spent',
      },
      menu: [{ resource: 'loyalty_cards', icon: 'card' }],
      form: [
        {
          tab: 'Contact',
          fields: ['first_name', 'last_name', 'email', 'phone', 'company', 'city'],
        },
        {
          tab: 'Account',
          fields: ['born_on', 'newsletter', 'password_digest', 'notes', 'loyalty_card'],
        },
      ],
      fields: {
        spent: {
          type: 'euros',
          sql: "select sum(total) from orders where customer_id = customers.id and status <> 'refunded'",
        },
        age: {
          type: 'integer',
          compute: (customers) =>
            customers.map(
              ({ born_on }) =>
                born_on && Math.floor((Date.now() - Date.parse(born_on)) / 31_557_600_000),
            ),
        },
        email: {
          validate: { pattern: '^[^@\\s]+@[^@\\s]+$', message: 'That is not an email address.' },
        },
        phone: { required: { company: { present: true } } },
        city: { levels: ['region.country', 'region'] },
        password_digest: { label: 'Password', hash: 'bcrypt', validate: { length: { min: 8 } } },
        loyalty_card: { nested: true },
      },
    },
    loyalty_cards: { parent: 'customer', fields: { points: { look: 'progress', max: 1000 } } },

    products: {
      search: ['name', 'sku', 'specs.roast', 'tags.name'],
      list: {
        layout: 'cards',
        columns: ['pictures', 'category', 'price', 'stock', 'active', 'tags'],
        sort: 'name',
        filters: ['category', 'price', 'active', 'tags'],
      },
      actions: {
        reprice: {
          label: 'Change the price',
          input: {
            percent: {
              type: 'decimal',
              required: true,
              hint: 'Below zero for a reduction',
              validate: { range: { min: -90, max: 100 } },
            },
          },
          sql: 'update products set price = round(price * (100 + $input.percent::numeric) / 100, 2) where id = any($keys)',
        },
        retire: {
          label: 'Retire sold-out products',
          on: 'collection',
          confirm: true,
          async run({ query, update }) {
            const soldOut = await query('select id from products where active and stock = 0')
            for (const { id } of soldOut) await update('products', [id ?? ''], { active: false })
            return `Retired: ${soldOut.length}.`
          },
        },
      },
      optionSets: {
        on_sale: { where: { active: true }, display: '{name} ({sku})', search: ['name', 'sku'] },
      },
      fields: {
        pictures: {
          attachment: {
            many: true,
            accept: ['image/*'],
            list: 'preview',
            variants: { card: { width: 340, height: 150, fit: 'cover' } },
            sizes: { list: 'card' },
          },
        },
        sku: { look: 'code' },
        price: { type: 'euros', inline: true },
        stock: { look: 'progress', max: 240 },
        active: { inline: true },
        weight_kg: { label: 'Weight', look: 'kilos' },
        description: { look: 'richText' },
        tags: { look: 'chips' },
        order_lines: { look: 'count' },
        posts: { look: 'cards' },
        product_tags: { hidden: true },
      },
    },
    shop_details: {
      label: 'Shop details',
      singleton: { defaults: { name: 'Demo shop', email: 'shop@example.com' } },
      fields: { id: { hidden: true }, opening_hours: { nested: true } },
    },
    opening_hours: { parent: 'shop_details', singular: 'Opening hours', title: '{days}' },
    site_settings: {
      table: 'backdesk.settings',
      label: 'Site settings',
      settings: {
        fields: {
          announcement: {
            group: 'Staff',
            hint: 'Shown above every page, on every desk',
            default: '',
          },
          shipping_open: {
            group: 'Shipping',
            hint: 'While it is off, no order can be shipped',
            default: true,
          },
          free_shipping_from: {
            group: 'Shipping',
            hint: 'In euros',
            default: 50,
            validate: { range: { min: 0 } },
          },
          carrier: { group: 'Shipping', options: ['Post', 'Courier', 'Bicycle'], default: 'Post' },
          theme: { group: 'Website', default: { accent: 'indigo', columns: 3 } },
        },
      },
    },
    monthly_sales: {
      list: { sort: '-month' },
      fields: { month: { dateFormat: 'MMMM YYYY' }, revenue: { type: 'euros' } },
    },
    categories: { list: { columns: ['name', 'products'], sort: '-products' } },

    posts: {
      slug: 'slug',
      list: { layout: 'blog', columns: ['status', 'published_at', 'product', 'body'] },
      new: ['title', 'product', 'body'],
      states: {
        field: 'status',
        events: {
          review: { from: 'draft', to: 'reviewed' },
          publish: {
            from: 'reviewed',
            to: 'published',
            when: { body: { present: true } },
            set: { published_at: '$now' },
            confirm: true,
          },
          withdraw: { to: 'draft' },
        },
      },
      fields: {
        body: { look: 'markdown' },
        status: {
          look: 'badge',
          colors: { draft: 'gray', reviewed: 'yellow', published: 'green' },
        },
        published_at: { dateFormat: 'D MMMM YYYY', required: { status: 'published' } },
      },
      hooks: {
        beforeCreate({ values }) {
          values.slug ??= slugOf(String(values.title ?? '')) || `post-${Date.now()}`
        },
      },
    },
  },

  pages: {
    sales: {
      label: 'Sales dashboard',
      range: '90d',
      refreshSeconds: 60,
      widgets: [
        { type: 'metric', label: 'Revenue', ...sold, field: 'total' },
        { type: 'metric', label: 'Orders', ...sold },
        { type: 'metric', label: 'Average order', ...sold, field: 'total', aggregate: 'avg' },
        { type: 'metric', label: 'Waiting to ship', resource: 'to_ship' },
        { type: 'line', label: 'Revenue over time', ...sold, field: 'total' },
        {
          type: 'donut',
          label: 'Orders by status',
          resource: 'orders',
          date: 'placed_at',
          by: 'status',
        },
        {
          type: 'bar',
          label: 'Revenue by country',
          ...sold,
          field: 'total',
          by: 'customer.city.region.country',
        },
        {
          type: 'ranking',
          label: 'Best customers',
          ...sold,
          field: 'total',
          by: 'customer',
          limit: 7,
        },
        {
          type: 'records',
          label: 'Largest orders',
          ...sold,
          sort: '-total',
          columns: ['customer', 'total'],
        },
        {
          type: 'sql',
          label: 'Best sellers',
          sql: `select p.name as "Product", sum(l.quantity) as "Sold"
            from order_lines l join products p on p.id = l.product_id join orders o on o.id = l.order_id
            where o.placed_at >= $1 and o.placed_at < $2 group by 1 order by 2 desc, 1 limit 5`,
        },
        {
          type: 'markdown',
          text: 'Revenue leaves out **pending** and **refunded** orders. Click any figure for the orders behind it.',
        },
      ],
    },
  },

  roles: {
    manager: {
      '*': { can: ['manage'] },
      'page:users': { can: ['read', 'update'] },
      'page:sales': { can: ['read', 'sql'] },
      'page:inspector': { can: ['read'] },
    },
    // A function, so that each person sees the country that the provider names for them.
    support: ({ user }) => {
      const country = String(user.claims?.country ?? 'France')
      const inCountry = (path: string): Record<string, string> => ({
        [`${path}city.region.country.name`]: country,
      })
      const read = { can: ['read'] }
      return {
        customers: {
          can: ['read', 'update'],
          where: inCountry(''),
          hidden: ['born_on', 'password_digest'],
          readonly: ['email'],
        },
        orders: {
          can: ['read', 'update', 'refund', 'gift_wrap'],
          where: inCountry('customer.'),
          hidden: ['payment_ref'],
          readonly: [
            'reference',
            'customer',
            { fields: ['gift'], when: { status: { in: ['delivered', 'refunded'] } } },
          ],
        },
        order_lines: { can: ['read'], where: inCountry('order.customer.') },
        'page:sales': read,
        ...{ products: read, categories: read, cities: read, regions: read, countries: read },
      }
    },
    warehouse: {
      orders: [
        { can: ['read'], hidden: ['total', 'payment_ref', 'invoice'] },
        {
          can: ['update', 'ship', 'deliver'],
          where: { status: { in: ['paid', 'shipped'] } },
          readonly: ['reference', 'gift', 'note'],
        },
      ],
      order_lines: { can: ['read'], hidden: ['unit_price', 'amount'] },
      products: { can: ['read', 'update'], readonly: ['price', 'name', 'sku'] },
      categories: { can: ['read'] },
    },
  },

  translations: { de },
})
