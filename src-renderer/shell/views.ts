import Box from '@lucide/svelte/icons/box';
import ChartLine from '@lucide/svelte/icons/chart-line';
import Columns from '@lucide/svelte/icons/columns-2';
import Globe from '@lucide/svelte/icons/globe';
import LayoutIcon from '@lucide/svelte/icons/layout-template';
import MapIcon from '@lucide/svelte/icons/map';
import Mountain from '@lucide/svelte/icons/mountain';
import Table from '@lucide/svelte/icons/table-2';
import Workflow from '@lucide/svelte/icons/workflow';
import type { Component } from 'svelte';
import type { Icon } from '../ui/command';

interface View {
  /** Stored in projects. */
  id: string;
  label: string;
  icon: Icon;
  /** A component without props, which reads the workspace. */
  load(): Promise<{ default: Component }>;
}

/** The centre's views. Their tabs, menu items and shortcuts all derive from this list. */
export const VIEWS: View[] = [
  { id: 'map', label: 'Map', icon: MapIcon, load: () => import('./MapPane.svelte') },
  { id: 'scene', label: '3D', icon: Box, load: () => import('../scene/SceneView.svelte') },
  {
    id: 'section',
    label: 'Section',
    icon: Mountain,
    load: () => import('../section/SectionView.svelte'),
  },
  { id: 'globe', label: 'Globe', icon: Globe, load: () => import('../globe/GlobeView.svelte') },
  { id: 'table', label: 'Table', icon: Table, load: () => import('../table/TableView.svelte') },
  { id: 'run', label: 'Run', icon: ChartLine, load: () => import('../runs/RunView.svelte') },
  {
    id: 'compare',
    label: 'Compare',
    icon: Columns,
    load: () => import('../runs/CompareView.svelte'),
  },
  {
    id: 'layout',
    label: 'Layout',
    icon: LayoutIcon,
    load: () => import('../layout/LayoutView.svelte'),
  },
  { id: 'steps', label: 'Steps', icon: Workflow, load: () => import('../steps/StepsView.svelte') },
];
