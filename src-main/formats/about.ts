/** What an export says of itself where its format cannot, so that it reads back as it was. */
import * as z from 'zod';
import { InputError } from '../../src-common/data/errors';
import { STAGE_NAMES, type Stage } from '../../src-common/data/stage';
import { ALL_QUANTITIES } from '../../src-common/data/units';
import { parseJson, validated } from './json';

export const aboutSchema = z.object({
  /** `table` or `overlay`. */
  kind: z.string().optional(),
  /** The system of the `easting_m` and `northing_m` of points that are written in degrees. */
  epsg: z.int().optional(),
  /** The columns whose header alone would be read as something else. */
  columns: z
    .array(
      z.object({
        header: z.string(),
        name: z.string(),
        quantity: z.enum(['text', ...ALL_QUANTITIES]),
        unit: z.string().optional(),
        uncertainty: z.boolean().optional(),
        reference: z.enum(['ellipsoid', 'ground']).optional(),
        stage: z.enum(Object.keys(STAGE_NAMES) as Stage[]).optional(),
        /** It holds the data, among several that could. */
        main: z.boolean().optional(),
      }),
    )
    .optional(),
});

export type About = z.infer<typeof aboutSchema>;

export async function parseAbout(bytes: Uint8Array): Promise<About> {
  try {
    return validated(aboutSchema, await parseJson({ bytes }, {}, []), 'a list of columns');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      'The description of its columns that Isogal wrote is damaged; delete the .isogal.json file beside it, or export it again.',
    );
  }
}
