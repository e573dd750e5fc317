/** Name and PROJ string by EPSG code. `scripts/epsg.js` writes the list itself. */
declare const systems: Record<string, [name: string, definition: string] | undefined>;
export default systems;
