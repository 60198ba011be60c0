import { resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'
import sbom from 'rollup-plugin-sbom'
import { emitTypes } from './scripts/emit-types'

const alias = {
  '@shared': resolve('src/shared'),
  backdesk: resolve('src/main/core/workspace/format'),
}

// The oldest runtime that the tests use; see docs/development.md.
const node = 'node18'
const chromium = 'chrome114'

// What is bundled is passed on, so its licences go with it.
const license = { fileName: 'licenses.md' }

// Bundled packages are devDependencies, which an audit of the installed package would not see.
const billOfMaterials = (): ReturnType<typeof sbom> =>
  sbom({
    outDir: '.',
    outFilename: 'bom.cdx',
    outFormats: ['json'],
    includeWellKnown: false,
    saveTimestamp: false,
  })

// `dependencies` stay external. Everything else is bundled, as CommonJS, so ESM-only packages work.
export default defineConfig({
  main: {
    resolve: {
      alias: { ...alias, lilconfig: resolve('src/main/features/init/prisma/no-config.ts') },
    },
    plugins: [emitTypes(alias), billOfMaterials()],
    build: {
      target: node,
      license,
      rolldownOptions: {
        input: {
          index: 'src/main/index.ts',
          cli: 'src/main/hosts/cli/index.ts',
          'demo-server': 'src/main/hosts/demo-server.ts',
          library: 'src/main/hosts/library.ts',
        },
        // An older Electron's `import()` cannot read from an asar, and its `require` can.
        output: { format: 'cjs', chunkFileNames: '[name]-[hash].js', dynamicImportInCjs: false },
      },
    },
  },
  preload: {
    resolve: { alias },
    build: { target: node, rolldownOptions: { output: { format: 'cjs' } } },
  },
  renderer: {
    resolve: { alias },
    plugins: [react(), billOfMaterials()],
    build: { target: chromium, minify: true, assetsInlineLimit: 0, license },
  },
})
