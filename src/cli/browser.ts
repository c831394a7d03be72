import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';

/** A program that is still running after this many milliseconds is taken to be the browser. */
const PATIENCE = 2000;

/** Whether a browser took the file. `BROWSER` names the program, in place of the system's. */
export function openInBrowser(path: string): Promise<boolean> {
  const [program, ...args] = opener();
  if (!program) return Promise.resolve(false);
  return new Promise((resolve) => {
    const address = pathToFileURL(path).href;
    const child = spawn(program, [...args, address], { stdio: 'ignore', detached: true });
    const settle = (opened: boolean): void => {
      clearTimeout(timer);
      child.unref();
      resolve(opened);
    };
    const timer = setTimeout(() => settle(true), PATIENCE);
    child.on('error', () => settle(false));
    child.on('exit', (status) => settle(status === 0));
  });
}

/** None goes through a shell, so a path needs no quoting. */
function opener(): string[] {
  const { BROWSER, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (BROWSER) return [BROWSER];
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : [];
}
