// Puts the fonts that figures embed where the program finds them.
import { copyFileSync, mkdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const require = createRequire(import.meta.url);
const dist = fileURLToPath(new URL('../dist', import.meta.url));

const INTER = '@expo-google-fonts/inter';
const NOTO = '@expo-google-fonts/noto-sans-sc';

const COPIES = [
  [INTER, '400Regular/Inter_400Regular.ttf', 'fonts/regular.ttf'],
  [INTER, '600SemiBold/Inter_600SemiBold.ttf', 'fonts/bold.ttf'],
  [INTER, 'LICENSE_FONT', 'fonts/Inter-licence.txt'],
  [NOTO, '400Regular/NotoSansSC_400Regular.ttf', 'fonts/chinese.ttf'],
  [NOTO, 'LICENSE_FONT', 'fonts/NotoSansSC-licence.txt'],
];

for (const [name, from, to] of COPIES) {
  const target = join(dist, to);
  mkdirSync(dirname(target), { recursive: true });
  copyFileSync(join(dirname(require.resolve(`${name}/package.json`)), from), target);
}
