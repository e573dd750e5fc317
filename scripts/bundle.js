import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** Bundles all but the window into `outdir`. Whatever is behind `import()` loads on first use. */
export async function bundle(outdir, plugins = []) {
  const common = {
    absWorkingDir: root,
    outdir,
    plugins,
    bundle: true,
    platform: 'node',
    target: 'node20.19',
    external: [
      'electron',
      ...Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies }),
    ],
    logLevel: 'warning',
  };
  rmSync(join(outdir, 'chunks'), { recursive: true, force: true });
  await build({
    ...common,
    entryPoints: {
      cli: 'src-main/hosts/cli/main.ts',
      index: 'src-main/hosts/script/index.ts',
      'compute-process': 'src-compute/process/main.ts',
      'file-process': 'src-main/jobs/file-process.ts',
      'electron-main': 'src-main/hosts/electron/main.ts',
    },
    format: 'esm',
    splitting: true,
    // Loading the code is most of a short command's time.
    minifyWhitespace: true,
    // The CommonJS packages that are built in call `require` for Node's own modules.
    banner: { js: 'const require = process.getBuiltinModule;' },
    chunkNames: 'chunks/[name]-[hash]',
  });
  copyFileSync(join(root, 'src-main/hosts/script/public.d.ts'), join(outdir, 'index.d.ts'));
  // A sandboxed preload cannot be an ES module.
  await build({
    ...common,
    entryPoints: { preload: 'src-main/hosts/electron/preload.ts' },
    format: 'cjs',
    outExtension: { '.js': '.cjs' },
  });
}
