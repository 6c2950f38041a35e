import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  build: { ssr: 'bench/main.ts', outDir: 'dist/bench', target: 'node20' },
});
