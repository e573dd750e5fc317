/**
 * A page of maps and other figures, as plain JSON that projects keep. Whatever is left out is
 * chosen from the data when the page is drawn. Lengths on the page are millimetres.
 */
import type { Region } from './lattice';

/** The short side and the long side. */
export const PAPERS = {
  A5: [148, 210],
  A4: [210, 297],
  A3: [297, 420],
  A2: [420, 594],
  A1: [594, 841],
  A0: [841, 1189],
  letter: [215.9, 279.4],
  legal: [215.9, 355.6],
  tabloid: [279.4, 431.8],
} as const;

export type Paper = keyof typeof PAPERS;

export const ORIENTATIONS = ['portrait', 'landscape'] as const;

export const PROJECTIONS = {
  data: "The data's own",
  conic: 'Equal-area conic',
  mercator: 'Mercator',
  polar: 'Polar stereographic',
  world: 'Equal-area world',
} as const;

export type ProjectionName = keyof typeof PROJECTIONS;

/** Each is drawn as the layers' styles say, or where it helps, unless set true or false. */
export const MAP_PARTS = {
  contours: 'Contours',
  hillShade: 'Hill shade',
  stations: 'Stations',
  stationColours: 'Station colours',
  graticule: 'Graticule lines',
  colourBar: 'Colour bar',
  key: 'Key',
  coastlines: 'Coastlines',
  borders: 'Borders',
  scaleBar: 'Scale bar',
  northArrow: 'North arrow',
  locator: 'Locator',
  crsNote: 'Coordinate system',
} as const;

export type MapPart = keyof typeof MAP_PARTS;

export interface MapSettings extends Partial<Record<MapPart, boolean>> {
  projection?: ProjectionName;
  /** 250000 for 1:250,000. Without it the map fills its panel. */
  scale?: number;
  /** In the coordinates of the lowest grid, or else of the lowest layer. By default, all of it. */
  region?: Region;
  /** Where the data came from. */
  source?: string;
}

export interface MapPanel extends MapSettings {
  type: 'map';
  /** Ids of layers, top first. Each is drawn in its own style. */
  layers: number[];
}

export interface ChartPanel {
  type: 'chart';
  run: number;
  /** Its place among the run's charts, from 0. */
  chart: number;
}

/** A section or a 3D view, as the window showed it when it was added. The project keeps it. */
export interface SnapshotPanel {
  type: 'snapshot';
  snapshot: number;
  /** The view that it was taken from: `section`, `scene` or `globe`. */
  view?: string;
  /** False leaves out a picture's legends. */
  legends?: boolean;
}

export type Panel = (MapPanel | ChartPanel | SnapshotPanel) & {
  title?: string;
  /** Its place, as shares of the area under the title block. Without it, its place in the rows. */
  frame?: { x: number; y: number; width: number; height: number };
};

export interface TitleBlock {
  title?: string;
  subtitle?: string;
  author?: string;
  /** Printed as typed. */
  date?: string;
  notes?: string;
}

export interface Layout extends TitleBlock {
  /** A4 by default. */
  paper?: Paper;
  /** By default, the way in which the maps come out larger. */
  orientation?: (typeof ORIENTATIONS)[number];
  margin?: number;
  /** Panels fill rows of this many, from the top left. */
  columns?: number;
  panels: Panel[];
}
