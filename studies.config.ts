import { defineConfig } from 'vite';

// The build of `npm run studies:record`.
export default defineConfig({
  logLevel: 'warn',
  build: { ssr: 'src/studies/record-main.ts', outDir: 'dist/studies', target: 'node20' },
});
