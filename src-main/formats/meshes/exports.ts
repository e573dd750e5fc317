/** Meshes for other programs to show. Coordinates are metres east, north and up. */
import { usualThreshold } from '../../../src-common/data/body-threshold';
import { isSolid, isosurface } from '../../../src-common/data/isosurface';
import { crsLabel } from '../../../src-common/data/crs';
import { InputError } from '../../../src-common/data/errors';
import type { Mesh } from '../../../src-common/data/mesh';
import { formatMeasure, standardUnit } from '../../../src-common/data/units';
import type { Written } from '../format';
import { printNumber } from '../grids/text';

/** Legacy VTK's binary numbers are big-endian, and a line break follows them. */
function vtkBlock(heading: string, values: Float64Array): Buffer[] {
  return [
    Buffer.from(`${heading}\n`),
    Buffer.from(values.slice().buffer).swap64(),
    Buffer.from('\n'),
  ];
}

/** A rectilinear grid in the legacy format. It is binary, for VTK reads no NaN from text. */
export function writeVtk(mesh: Mesh): Written {
  const { x, y = Float64Array.of(0), z, quantity, values } = mesh;
  const { slug, factor } = standardUnit(quantity);
  const header = [
    '# vtk DataFile Version 3.0',
    `Isogal mesh, ${crsLabel(mesh.crs)}`,
    'BINARY',
    'DATASET RECTILINEAR_GRID',
    `DIMENSIONS ${x.length} ${y.length} ${z.length}\n`,
  ];
  const name = slug ? `${quantity}_${slug}` : 'value';
  const blocks = [
    ...[x, y, z].map((edges, a) =>
      vtkBlock(`${'XYZ'[a]}_COORDINATES ${edges.length} double`, edges),
    ),
    vtkBlock(
      `CELL_DATA ${values.length}\nSCALARS ${name} double 1\nLOOKUP_TABLE default`,
      values.map((value) => value / factor),
    ),
  ];
  return {
    bytes: Buffer.concat([Buffer.from(header.join('\n')), ...blocks.flat()]),
    notes: values.includes(NaN) ? ['Cells in the air hold NaN.'] : [],
  };
}

function objLines(key: string, numbers: ArrayLike<number>, print: (n: number) => string): string {
  return Array.from({ length: numbers.length / 3 }, (_, i) => {
    return `${key} ${[0, 1, 2].map((a) => print(numbers[3 * i + a])).join(' ')}\n`;
  }).join('');
}

/** The closed surface at half the extreme value. */
export function writeObj(mesh: Mesh): Written {
  if (!isSolid(mesh)) {
    throw new InputError(`"${mesh.name}" is a section, which has no surface; write .vtk or .csv.`);
  }
  const [min, max] = usualThreshold(mesh);
  if (min === 0 && max === 0) {
    throw new InputError(`"${mesh.name}" holds no body, only zeros or air; write .vtk or .msh.`);
  }
  const { positions, indices } = isosurface(mesh, [min, max]);
  const [from, to] = [min, max].map((end) => formatMeasure(end, mesh.quantity));
  const text = [
    `# Isogal isosurface, ${crsLabel(mesh.crs)}: metres east, north and up\no body\n`,
    objLines('v', positions, printNumber),
    objLines('f', indices, (index) => String(index + 1)),
  ];
  return {
    bytes: Buffer.from(text.join('')),
    notes: [`The surface encloses the values from ${from} to ${to}.`],
  };
}
