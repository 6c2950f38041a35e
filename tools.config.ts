import { defineConfig } from 'vite';

// The build of the programs that write the manual's stored results and the page's pictures.
export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: true,
    outDir: 'dist/tools',
    target: 'node20',
    rolldownOptions: { input: ['src/studies/record-main.ts', 'tools/pictures.ts', 'tools/tutorials.ts'] },
  },
});
