/** Damage that once gave a hang or an unsound dataset. */
import { expect, test, vi } from 'vitest';
import { readText, scratch } from '../files';
import { CG5 } from '../samples';
import { sampleFiles } from './corpus';

/** Stands for a file on which the HDF5 library never ends: it gets too little time for a sound one. */
const patience = vi.hoisted(() => ({ timeout: undefined }));

vi.mock('node:vm', async (original) => {
  const vm = await original();
  const runInNewContext = (code, context, { timeout }) =>
    vm.runInNewContext(code, context, { timeout: patience.timeout ?? timeout });
  return { ...vm, runInNewContext };
});

const sample = async (name) => (await sampleFiles(name, scratch())).get(name);

test('netCDF-4 whose heap has an entry of no length is refused', async () => {
  const bytes = await sample('four.nc');
  const first = bytes.indexOf('GCOL') + 16;
  await expect(readText(bytes.fill(0, first, first + 16))).rejects.toThrow('a heap has lost');
});

test('netCDF-4 is read again after the library had to be stopped', async () => {
  const bytes = await sample('four.nc');
  patience.timeout = 1;
  await expect(readText(bytes)).rejects.toThrow('cannot be decoded');
  patience.timeout = undefined;
  expect((await readText(bytes)).dataset.values[0]).toBe(1);
});

test('a Zstandard strip that is no frame is refused', async () => {
  const bytes = await sample('zstd.tif');
  bytes[bytes.indexOf(Buffer.from('28b52ffd', 'hex'))]++;
  await expect(readText(bytes)).rejects.toThrow('damaged');
});

test('numbers too large to add give no infinite times or cells', async () => {
  await expect(readText(CG5.replace('\t5.0', '\t1e308'))).rejects.toThrow('no readings');
  await expect(readText('2 1 1\n1e308 0 0\n2*50\n50\n10\n', {}, 'a.msh')).rejects.toThrow(
    'too large',
  );
});
