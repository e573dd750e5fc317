import type { Control } from '../ui/control';
import type { ToolForm } from './form.svelte';

export interface FieldProps<Parameter> {
  form: ToolForm;
  parameter: Parameter;
  control: Control;
}
