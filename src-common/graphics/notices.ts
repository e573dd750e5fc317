import type { StyledData } from './look';
export function quoteLayers(layers: StyledData[]): string {
  const more = layers.length > 1 ? ` and ${layers.length - 1} more` : '';
  return `“${layers[0].layer.name}”${more}`;
}

/** What to say of layers left out because they are in local metres and the view is not, or the reverse. */
export function apartNotice(layers: StyledData[]): string[] {
  if (layers.length === 0) return [];
  return [
    `Not shown: ${quoteLayers(layers)}. Local metres cannot be shown together with coordinates on ` +
      'the Earth; the selected layer decides which are.',
  ];
}
