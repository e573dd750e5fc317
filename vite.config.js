import { fileURLToPath } from 'node:url';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vite';
import { manualPlugin } from './scripts/manual.js';

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  root: fromRoot('src-renderer'),
  base: './',
  plugins: [svelte({ configFile: fromRoot('svelte.config.js') }), manualPlugin(fromRoot('docs'))],
  worker: { format: 'es' },
  build: {
    outDir: fromRoot('dist/renderer'),
    emptyOutDir: true,
    target: 'es2023',
    // The host's content security policy allows no data: fonts or scripts.
    assetsInlineLimit: 0,
    // Everything is read from the local disk, where size and compression matter little.
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
  },
});
