import { crc32 } from 'node:zlib';
import type { Dataset, DatasetSummary } from '../../src-common/data/dataset';
import { InputError } from '../../src-common/data/errors';
import { unpack } from '../../src-common/data/packing';
import type { PackedDataset } from '../../src-compute/process/messages';
import type { Database } from '../sqlite';

/** The driver limits one value to about 512 MB, and SQLite copies each value whole. */
const PART_BYTES = 8 * 2 ** 20;

/** SQLite does not notice a changed byte in a value, so each part ends with its CRC-32. */
const CHECK_BYTES = 4;

const IN_USE = `
  SELECT dataset FROM layers
  UNION SELECT dataset FROM run_datasets JOIN runs ON runs.id = run WHERE NOT removed`;

const missing = (id: number): InputError => new InputError(`The project has no dataset ${id}.`);

/** A dataset, with its id if the project holds its bytes already. */
export type StagedDataset = PackedDataset & { id?: number };

export function partCount({ bytes }: PackedDataset): number {
  return Math.ceil(bytes.length / PART_BYTES);
}

export function insertSummary(db: Database, { summary }: PackedDataset): number {
  const insert = db.prepare('INSERT INTO datasets (summary) VALUES (?)');
  return Number(insert.run(JSON.stringify(summary)).lastInsertRowid);
}

export function insertPart(db: Database, id: number, data: PackedDataset, part: number): void {
  const bytes = data.bytes.subarray(part * PART_BYTES, (part + 1) * PART_BYTES);
  const stored = Buffer.concat([bytes], bytes.length + CHECK_BYTES);
  stored.writeUInt32LE(crc32(bytes), bytes.length);
  db.prepare('INSERT INTO dataset_parts VALUES (?, ?, ?)').run(id, part, stored);
}

export function insertDataset(db: Database, data: StagedDataset): number {
  if (data.id !== undefined) return data.id;
  const id = insertSummary(db, data);
  for (let part = 0; part < partCount(data); part++) insertPart(db, id, data, part);
  return id;
}

export function deleteDataset(db: Database, id: number): void {
  db.prepare('DELETE FROM datasets WHERE id = ?').run(id);
}

export function readBytes(db: Database, id: number): Buffer<ArrayBuffer> {
  const query = 'SELECT bytes FROM dataset_parts WHERE dataset = ? ORDER BY part';
  const parts = (db.prepare(query).pluck().all(id) as Buffer[]).map((stored) => {
    const bytes = stored.subarray(0, -CHECK_BYTES);
    if (bytes.length > 0 && crc32(bytes) === stored.readUInt32LE(bytes.length)) return bytes;
    const { name } = readSummary(db, id);
    throw new InputError(`The data of "${name}" are damaged; make them again, or use a backup.`);
  });
  if (parts.length === 0) throw missing(id);
  return Buffer.concat(parts);
}

export function readData(db: Database, id: number): Dataset {
  return unpack(readBytes(db, id)) as Dataset;
}

export function readSummary(db: Database, id: number): DatasetSummary {
  const json = db.prepare('SELECT summary FROM datasets WHERE id = ?').pluck().get(id);
  if (typeof json !== 'string') throw missing(id);
  return JSON.parse(json) as DatasetSummary;
}

export function datasetsInUse(db: Database): number[] {
  return db.prepare(IN_USE).pluck().all() as number[];
}

/** Only safe while there is nothing to undo and no job. */
export function dropUnusedDatasets(db: Database): void {
  db.exec(`DELETE FROM datasets WHERE id NOT IN (${IN_USE})`);
}
