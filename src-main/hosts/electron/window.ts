import { BrowserWindow, app, dialog, nativeTheme, screen, session } from 'electron';
import { ICON, builtPath } from '../../installation';

export const SCHEME = 'app';

const HOME = `${SCHEME}://isogal/`;

export function isOwnUrl(url: string | undefined): boolean {
  return url?.startsWith(HOME) ?? false;
}

/** The window may go nowhere else, open nothing, and use no permission but copying. */
export function lockDown(): void {
  const allowed = (permission: string): boolean => permission === 'clipboard-sanitized-write';
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_, permission, grant) => grant(allowed(permission)));
  defaultSession.setPermissionCheckHandler((_, permission) => allowed(permission));
  // The spell checker would fetch a dictionary for each of its languages, even when switched off.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
  app.on('web-contents-created', (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-navigate', (event) => {
      if (!isOwnUrl(event.url)) event.preventDefault();
    });
  });
}

/** The project lives in this process, so a page that has crashed need only be loaded again. */
async function offerReload(window: BrowserWindow, reason: string): Promise<void> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'error',
    message: `The window stopped (${reason}). Your project is saved.`,
    buttons: ['Reload', 'Quit'],
  });
  if (response === 0) window.reload();
  else app.quit();
}

export function createWindow(): BrowserWindow {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Isogal',
    icon: ICON,
    width: Math.min(1366, width),
    height: Math.min(768, height),
    minWidth: 960,
    minHeight: 600,
    // It shows at once in the theme's colour; waiting for a first paint could leave it hidden.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#191d23' : '#f7f8fa',
    webPreferences: {
      preload: builtPath('preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason !== 'clean-exit') void offerReload(window, reason);
  });
  void window.loadURL(HOME);
  return window;
}

export function raise(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
}
