/** In degrees; `east` is less than `west` across the date line. */
export type Area = [west: number, south: number, east: number, north: number];

/** A way from a datum to WGS 84. */
export interface DatumShift {
  /** In metres, where EPSG states it. */
  accuracy?: number;
  area: Area;
  /** Helmert's seven, as `+towgs84` takes them: metres, position-vector arc seconds, and ppm. */
  terms: number[];
}

type Entry = [name: string, esriName: string, definition: string, area: Area, datum: number];

/** The EPSG list by code. `scripts/epsg.js` writes it. */
declare const list: {
  systems: Record<string, Entry | undefined>;
  datums: Record<string, DatumShift[] | undefined>;
};
export default list;
