/** The attributes that tie a control to its label, help and error. */
export interface Control {
  id: string;
  'aria-describedby'?: string;
  'aria-invalid'?: boolean;
  'aria-required'?: boolean;
}
