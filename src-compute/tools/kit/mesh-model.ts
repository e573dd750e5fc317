import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { tableToMesh } from '../../../src-common/data/mesh-table';
import { type Table, mainColumn } from '../../../src-common/data/table';
import { type Quantity, quantityLabel } from '../../../src-common/data/units';
import type { RunContext } from './tool';

/** A mesh of one of these quantities, from itself or from a table with a row for each cell. */
export function meshModel(
  model: Mesh | Table,
  quantities: Quantity[],
  key: string,
  context?: RunContext,
): Mesh {
  const data = model.kind === 'mesh' ? model : mainColumn(model);
  if (!data || !quantities.includes(data.quantity)) {
    const [held, ...wanted] = [data?.quantity ?? 'number', ...quantities].map((quantity) =>
      quantityLabel(quantity).toLowerCase(),
    );
    throw new InputError(`"${model.name}" holds ${held}, not ${wanted.join(' or ')}.`, key);
  }
  if (model.kind === 'mesh') return model;
  const { mesh, exact } = tableToMesh(model, data);
  if (!exact) {
    context?.warn(
      `"${model.name}" gives only the centres of unequal cells, so their sizes are estimated; use a UBC model file for exact figures.`,
    );
  }
  return mesh;
}
