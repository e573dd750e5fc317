export { parseColumnList } from './tables/headers';
export { previewFile, readDataset } from './read';
export { EXPORT_FORMATS, checkWritable, extensionOf, writeDataset } from './write';
