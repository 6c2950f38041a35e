import { defineConfig } from 'vite';

export default defineConfig({
  logLevel: 'warn',
  build: {
    ssr: true,
    outDir: 'dist/bench',
    target: 'node20',
    rolldownOptions: {
      input: {
        main: 'bench/main.ts',
        coalescing: 'bench/coalescing.ts',
        sweep: 'bench/sweep.ts',
        gpu: 'bench/gpu/main.ts',
      },
    },
  },
});
