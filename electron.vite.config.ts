import { resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

const alias = { '@shared': resolve('src/shared'), backdesk: resolve('src/main/workspace/format') }

// The oldest runtime that the tests use; see docs/development.md.
const node = 'node18'
const chromium = 'chrome114'

// `dependencies` stay external. Everything else is bundled, as CommonJS, so ESM-only packages work.
export default defineConfig({
  main: {
    resolve: { alias },
    build: {
      target: node,
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/hosts/cli/index.ts',
          'demo-server': 'src/main/hosts/demo-server.ts',
        },
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    resolve: { alias },
    build: { target: node, rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    resolve: { alias },
    plugins: [react()],
    build: { target: chromium, minify: true, assetsInlineLimit: 0 },
  },
})
