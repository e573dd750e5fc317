// The fields of thin sheets on either surface, without G: a double for each depth of each cell.
import { claimForPlane, planeSheets, standOnPlane } from './plane-sheets';
import type { Shells } from './shells';
import { claimForSphere, sphereSheets, standOnSphere } from './sphere-sheets';

/** Takes the workspace for rows of up to `columns` cells: `sheetsRoom` of `forward/interface/shells.ts`. */
export function claimForSheets(shells: Shells, columns: i32): void {
  if (shells.radius) claimForSphere(shells);
  else claimForPlane(shells, columns);
}

/** Places the station, at a fractional column and row. */
export function standAt(shells: Shells, u: f64, v: f64, height: f64): void {
  if (shells.radius) standOnSphere(shells, u, v, height);
  else standOnPlane(shells, u, v, height);
}

/** `follows` says that the last call was for the same columns of the row to the south. */
export function sheetsOfRow(
  shells: Shells,
  out: usize,
  west: i32,
  columns: i32,
  row: i32,
  follows: bool,
): void {
  if (!shells.radius) planeSheets(shells, out, west, columns, row, follows);
  else
    for (let i = 0; i < columns; i++) sphereSheets(shells, out + shells.width * i, west + i, row);
}
