/**
 * A page of maps and other figures, as plain JSON that projects keep. Whatever is left out is
 * chosen from the data when the page is drawn. Lengths on the page are millimetres.
 */
import type { ObservedGravity } from './observed';
import type { Region } from './lattice';
import type { Direction, OwnLine } from './section/trace';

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
  /** The height at which meshes are sliced. By default, where each one's style says. */
  slice?: number;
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

/** A section, which is cut anew whenever the page is drawn. Numbers that name layers are their ids. */
export interface SectionPanel {
  type: 'section';
  /** Top first. */
  layers: number[];
  /** A line's layer, a way through the top mesh or layered model, or a line of its own. Without it, the profile. */
  line?: number | Direction | OwnLine;
  /** The northing or the easting of a way through a mesh. By default, where its style says. */
  at?: number;
  /** The layer whose run gives the curves. */
  fit?: number;
  /** Or a polygon model, whose own fields are compared with these profiles. */
  model?: number;
  profile?: number;
  magneticProfile?: number;
  /** What a layered model is compared with. Without it, the curves are those of its run. */
  observed?: ObservedGravity;
  /** With `observed`, each layer's share of the field is drawn too. */
  shares?: boolean;
  /** How far from the line stations and wells are taken, in metres. */
  reach?: number;
  exaggeration?: number;
  /** The distances and depths that are shown. Without it, everything. */
  zoom?: { from: number; to: number; top: number; bottom: number; exaggeration: number };
}

/** A 3D view, which is built anew whenever the page is drawn, and fills its panel. */
export interface ScenePanel {
  type: 'scene';
  layers: number[];
  /** The layer that sets the frame, and a grid that colours the top surface. */
  selected?: number;
  drape?: number;
  /** The way from the data to the eye: east, north and up. */
  from?: number[];
  exaggeration?: number;
  seeThrough?: boolean;
  /** Of a layered model: the shares of its sides that are cut away, down to the top of a layer. */
  cutAway?: { west: number; north: number; floor: number };
  legends?: boolean;
}

/** A view as the window showed it when it was added. The project keeps it. */
export interface SnapshotPanel {
  type: 'snapshot';
  snapshot: number;
  /** The view that it was taken from: `section`, `scene` or `globe`. */
  view?: string;
  /** False leaves out a picture's legends. */
  legends?: boolean;
}

export type Panel = (MapPanel | ChartPanel | SectionPanel | ScenePanel | SnapshotPanel) & {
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

/** The ids of all the layers that a panel is drawn from. */
export function panelLayers(panel: Panel): number[] {
  if (!('layers' in panel)) return [];
  const { line, fit, model, profile, magneticProfile, observed, drape } = panel as Partial<
    Omit<SectionPanel, 'type'> & Omit<ScenePanel, 'type'>
  >;
  const compared = [profile, magneticProfile, observed?.layer, observed?.regional];
  return [...panel.layers, line, fit, model, ...compared, drape].filter(
    (id) => typeof id === 'number',
  );
}
