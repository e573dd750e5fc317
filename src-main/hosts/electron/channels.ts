export const CHANNELS = {
  open: 'isogal:choose-file-to-open',
  save: 'isogal:choose-file-to-save',
  menu: 'isogal:menu',
} as const;
