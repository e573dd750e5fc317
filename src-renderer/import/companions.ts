/** Endings of files that only serve another: a shapefile's parts, a layered model's grids, and what programs put beside. */
const COMPANION =
  /\.(dfn|des|met|dbf|shx|prj|cpg|sbn|sbx|qix|qmd|tfw|tifw|pgw|pngw|jgw|jpgw|jpegw|wld|points|ovr|gi|blk|\d+-[a-z\d-]*(top|density|lower|upper|known|depth)\.(tif|csv)|isogal\.json|aux\.xml|xml)$/;

/**
 * The files that are imported in their own right. An ER Mapper grid's data go with its header, a
 * UBC mesh with its model, and CRUST1.0's densities with its boundaries.
 */
export function withoutCompanions<F extends { name: string }>(files: F[]): F[] {
  const names = files.map(({ name }) => name.toLowerCase().replace(/\.gz$/, ''));
  const leaders = names.filter((name) => !COMPANION.test(name));
  return files.filter((_, i) => {
    if (names.includes(`${names[i]}.ers`)) return false;
    if (/\.(msh|mesh)$/.test(names[i]) && names.some((name) => /\.(den|mod|sus)$/.test(name)))
      return false;
    if (names[i] === 'crust1.rho' && names.includes('crust1.bnds')) return false;
    const stem = names[i].replace(COMPANION, '');
    return (
      stem === names[i] || !leaders.some((name) => name === stem || name.startsWith(`${stem}.`))
    );
  });
}
