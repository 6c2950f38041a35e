import { defineConfig } from 'vite';

// Three builds of one source: the page, the library for browsers, and the library and the command for Node.
export default defineConfig({
  base: './',
  worker: { format: 'es' },
  // The worker's imports are found late otherwise, and the development server then reloads the page.
  optimizeDeps: { entries: ['index.html', 'src/ui/jobs/engine.worker.ts'] },
  builder: {},
  environments: {
    client: { build: { outDir: 'dist/page', chunkSizeWarningLimit: 1900 } },
    browser: {
      consumer: 'client',
      build: {
        outDir: 'dist/browser',
        minify: false,
        lib: { entry: 'src/index.ts', formats: ['es'], fileName: 'index' },
        rolldownOptions: { external: (id) => !/^[./#\0]|^[A-Z]:/.test(id) },
      },
    },
    node: {
      consumer: 'server',
      build: {
        outDir: 'dist/node',
        target: 'node20',
        rolldownOptions: { input: { index: 'src/index.ts', cli: 'src/cli/main.ts' } },
      },
    },
  },
});
