import { tick } from 'svelte';
import type { MenuCommand } from '../../src-main/api/types';
import { manual } from '../manual/reader.svelte';
import {
  chooseProject,
  closeProject,
  exportLayer,
  exportView,
  formatsFor,
  newProject,
} from '../state/actions';
import { chooseData } from '../import/choose';
import { call } from '../state/api';
import { app } from '../state/app.svelte';
import { exportReport } from '../export/figures';
import { canExportFigure, exportFigure } from '../layout/export-figure';
import { attempt } from '../state/messages.svelte';
import { countOutOfDate, isCurrent, update } from '../state/steps';
import { theme } from '../state/theme.svelte';
import { workspace } from '../state/workspace.svelte';
import { runRecipe, saveRecipe } from '../steps/recipes';
import type { Command } from '../ui/command';
import { VIEWS } from './views';

/** The commands that Electron's own menu sends, as they stand now. */
export function fileCommands(): Record<MenuCommand, Command> {
  const { project } = app;
  const { layer, handle, run, drawing } = workspace;
  // While a shape is being drawn, these keys take back its vertices and nothing else.
  const sketching = !!drawing && drawing.shape !== 'vertices';
  return {
    new: { label: 'New project…', run: newProject },
    open: { label: 'Open project…', keys: 'Ctrl+O', run: chooseProject },
    close: { label: 'Close project', disabled: !project, run: closeProject },
    import: { label: 'Import data…', keys: 'Ctrl+I', run: chooseData },
    export: {
      label: 'Export layer…',
      keys: 'Ctrl+E',
      disabled: formatsFor(layer).length === 0,
      run: () => layer && exportLayer(layer),
    },
    'export-view': {
      label: 'Export view as PNG…',
      keys: 'Ctrl+Shift+E',
      disabled: !handle,
      run: exportView,
    },
    'export-figure': {
      label: 'Export figure…',
      keys: 'Ctrl+P',
      disabled: !canExportFigure(),
      run: exportFigure,
    },
    report: {
      label: 'Run report…',
      disabled: run?.status !== 'done',
      run: () => run && exportReport(run),
    },
    'save-recipe': {
      label: 'Save as a recipe…',
      disabled: !app.runs.some(isCurrent),
      run: saveRecipe,
    },
    'run-recipe': { label: 'Run a recipe…', run: runRecipe },
    update: { label: 'Update', keys: 'Ctrl+U', disabled: countOutOfDate() === 0, run: update },
    manual: { label: 'Manual', run: () => manual.show() },
    undo: {
      label: project?.undo ? `Undo: ${project.undo}` : 'Undo',
      keys: 'Ctrl+Z',
      disabled: !project?.undo || sketching,
      run: () => call('project/undo', {}),
    },
    redo: {
      label: project?.redo ? `Redo: ${project.redo}` : 'Redo',
      keys: 'Ctrl+Shift+Z',
      disabled: !project?.redo || sketching,
      run: () => call('project/redo', {}),
    },
  };
}

async function findTool(): Promise<void> {
  workspace.set({ rightOpen: true, rightTab: 'tools', tool: null });
  await tick();
  document.getElementById('tool-search')?.focus();
}

function switchTheme(): void {
  theme.toggle();
  workspace.set({ theme: theme.name });
}

export function windowCommands(): Record<'find' | 'left' | 'right' | 'theme', Command> {
  const disabled = !app.project;
  const { leftOpen, rightOpen } = workspace.stored;
  return {
    find: { label: 'Find a tool…', keys: 'Ctrl+K', disabled, run: findTool },
    left: {
      label: `${leftOpen ? 'Hide' : 'Show'} layers`,
      disabled,
      run: () => workspace.set({ leftOpen: !leftOpen }),
    },
    right: {
      label: `${rightOpen ? 'Hide' : 'Show'} tools`,
      disabled,
      run: () => workspace.set({ rightOpen: !rightOpen }),
    },
    theme: { label: theme.name === 'dark' ? 'Light theme' : 'Dark theme', run: switchTheme },
  };
}

function viewCommands(): Command[] {
  return VIEWS.map(({ id, label }, i) => ({
    label,
    keys: `Alt+${i + 1}`,
    disabled: !app.project,
    run: () => workspace.show(id),
  }));
}

/** The menu bar: each menu's commands, in groups. */
export function menus(): Record<string, Command[][]> {
  const [file, { find, left, right, theme }] = [fileCommands(), windowCommands()];
  return {
    File: [
      [file.new, file.open],
      [file.import, file.export],
      [file['export-figure'], file['export-view'], file.report],
      [file['save-recipe'], file['run-recipe']],
      [file.close],
    ],
    Edit: [
      [file.undo, file.redo],
      [file.update, find],
    ],
    View: [viewCommands(), [left, right], [theme]],
  };
}

/** A field that shows its stored value has no typing to take back, so Undo is the project's. */
function isTyping(): boolean {
  const field = document.querySelector<HTMLInputElement>(
    ':is(input:not([type]), input[type=search], textarea):focus',
  );
  return !!field && field.value !== field.dataset.stored;
}

function runUnlessBlocked(command: Command): void {
  if (!command.disabled && !document.querySelector('[role=dialog][aria-modal]'))
    void attempt(command.run);
}

export function runMenuCommand(name: MenuCommand): void {
  if ((name === 'undo' || name === 'redo') && isTyping()) document.execCommand(name);
  else runUnlessBlocked(fileCommands()[name]);
}

function keysOf({ ctrlKey, metaKey, altKey, shiftKey, code, key = '' }: KeyboardEvent): string {
  const name = /^Digit(\d)$/.exec(code)?.[1] ?? key.toUpperCase();
  const keys = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift', name]
    .filter(Boolean)
    .join('+');
  return keys === 'Ctrl+Y' ? 'Ctrl+Shift+Z' : keys;
}

export function runShortcut(event: KeyboardEvent): void {
  const keys = keysOf(event);
  if (keys.endsWith('+Z') && isTyping()) return;

  const command = [
    ...Object.values({ ...fileCommands(), ...windowCommands() }),
    ...viewCommands(),
  ].find((each) => each.keys === keys);
  if (!command) return;
  event.preventDefault();
  runUnlessBlocked(command);
}
