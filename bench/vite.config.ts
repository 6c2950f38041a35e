import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: true,
    outDir: 'dist/bench',
    target: 'node20',
    rolldownOptions: { input: ['bench/main.ts', 'bench/coalescing.ts', 'bench/sweep.ts'] },
  },
});
