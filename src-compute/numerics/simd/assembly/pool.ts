export { setWorkspace } from './lib/workspace';
