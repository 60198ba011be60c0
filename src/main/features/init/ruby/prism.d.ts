/** electron-vite copies the file beside the bundle, and loads it from there. */
declare module '@ruby/prism/src/prism.wasm?loader' {
  export type Prism = Record<string, unknown> & { _initialize(): void }
  export default function instantiate(imports: object): Promise<{ exports: Prism }>
}
