import { build, preview } from 'vite';

export interface Site {
  readonly pageUrl: string;
  /** The library with its dependencies, as one module. */
  readonly libraryUrl: string;
  close(): Promise<void>;
}

/** Serves a browser the built page, and the library. */
export async function serveSite(): Promise<Site> {
  const quiet = { configFile: false, logLevel: 'warn' } as const;
  await build({
    ...quiet,
    build: { outDir: 'dist/bundle', lib: { entry: 'src/index.ts', formats: ['es'], fileName: 'library' } },
    define: { 'process.env.NODE_ENV': '"production"' },
  });
  const server = await preview({
    ...quiet,
    appType: 'mpa',
    preview: { host: '127.0.0.1', port: 0 },
    build: { outDir: 'dist' },
  });
  const url = server.resolvedUrls?.local[0] ?? '';
  return { pageUrl: `${url}page/index.html`, libraryUrl: `${url}bundle/library.js`, close: () => server.close() };
}
