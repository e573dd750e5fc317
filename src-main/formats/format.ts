import type { Dataset } from '../../src-common/data/dataset';
import type { ExportFormat, Preview, ReadOptions, ReadResult } from '../../src-common/data/reading';
import type { LayerStyle } from '../../src-common/data/layer-style';

/** A file to be read, already freed of any gzip wrapping. */
export interface Source {
  path: string;
  /** The file's name without its folder and extensions, which becomes the dataset's. */
  name: string;
  bytes: Uint8Array;
  /** Only a summary is wanted, so a picture need not be decoded. */
  previewed?: boolean;
  /** Another file of the same folder by its name, in any letter case, gzipped or not. */
  sibling(fileName: string): Promise<Uint8Array | undefined>;
}

export interface Reading extends Pick<ReadResult, 'roles' | 'named' | 'files'> {
  dataset: Dataset;
  /** What was assumed or left out, as full sentences. */
  notes: string[];
  /** The columns, bands or variables that could be the data, and the one that is. */
  variables?: string[];
  variable?: string;
  /** The unit from which a grid of a stated quantity was turned to SI, if not the standard one. */
  fileUnit?: string;
}

export interface Reader {
  name: string;
  /** Judges by content, quickly, without loading the format's code or libraries. */
  recognises(source: Source, options: ReadOptions): boolean | Promise<boolean>;
  /** Throws an `InputError` that names the cause when the file cannot be read. */
  read(source: Source, options: ReadOptions): Promise<Reading>;
  /** What can be shown of a file even when `read` has a question. */
  outline?(
    source: Source,
    options: ReadOptions,
  ): Promise<Pick<Preview, 'table' | 'variables' | 'variable' | 'meshFiles' | 'sheets' | 'sheet'>>;
}

export interface Written {
  bytes: Uint8Array;
  /** Files that go beside it, by their extension: `prj`. */
  sidecars?: Record<string, Uint8Array>;
  /** Extensions of sidecars that an earlier export may have left, and that would now mislead. */
  obsolete?: string[];
  /** What the format could not hold, as full sentences. */
  notes: string[];
}

export interface Writer extends ExportFormat {
  /** `dataset` is one of `kinds`, and `path` is where it will go. */
  write(dataset: Dataset, style: LayerStyle, path: string): Promise<Written>;
}
