import type { Overlay } from '../../../src-common/data/overlay';
import type { Table } from '../../../src-common/data/table';
import type { Written } from '../format';
import { collectionOf } from './collection';

/** RFC 7946 GeoJSON, one feature a line. The member `isogal` says what to read it back as. */
export async function writeGeoJson(dataset: Table | Overlay): Promise<Written> {
  const { geometries, attributes, about, notes } = await collectionOf(dataset, {
    degreesOnly: 'GeoJSON',
  });
  const features = geometries.map((geometry, i) => {
    const properties = Object.fromEntries(attributes.map((each) => [each.header, each.valueAt(i)]));
    return `${i ? ',' : ''}\n${JSON.stringify({ type: 'Feature', geometry, properties })}`;
  });
  const head = `{"type":"FeatureCollection","isogal":${JSON.stringify(about)},"features":[`;
  const lines = [head, ...features, '\n]}\n'];
  return { bytes: Buffer.concat(lines.map((line) => Buffer.from(line))), notes };
}
