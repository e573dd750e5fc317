import { describe, expect, test } from 'vitest';
import { readDataset } from '../../../src-main/formats';
import { METRES, asciiGrid, expectPlane, workshop } from './support.js';

const { path, save, run, translate } = workshop();
const UTM = '-a_srs EPSG:32735';

describe('a GeoTIFF cell with no dummy value', () => {
  const MASKED = `${UTM} -b 1 -mask mask -a_nodata none`;

  test.each([
    ['a mask in the file', `${MASKED} --config GDAL_TIFF_INTERNAL_MASK YES`],
    ['a tiled mask', `${MASKED} -of COG`],
    ['a .msk beside it', `${MASKED} --config GDAL_TIFF_INTERNAL_MASK NO`],
    ['an alpha band', `${UTM} -b 1 -b mask -a_nodata none -ot Float32 -co ALPHA=YES`],
  ])('is blanked by %s', async (name, flags) => {
    const read = await readDataset(translate(`${name.replace(/\W/g, '')}.tif`, METRES, flags));
    expectPlane(read, METRES);
    expect(read.notes).toEqual([]);
  });
});

test('a GeoTIFF with a palette is a picture, unless its band is asked for', async () => {
  save('indices.asc', asciiGrid(METRES));
  const source = '<SimpleSource><SourceFilename>indices.asc</SourceFilename></SimpleSource>';
  const table = '<ColorTable><Entry c1="9" c2="9" c3="9" c4="255"/></ColorTable>';
  const band = `<VRTRasterBand dataType="Byte"><ColorInterp>Palette</ColorInterp>${table}${source}</VRTRasterBand>`;
  save('map.vrt', `<VRTDataset rasterXSize="7" rasterYSize="5">${band}</VRTDataset>`);
  run('gdal_translate -q -a_ullr 10 46 17 41 map.vrt map.tif');
  await expect(readDataset(path('map.tif'), { as: 'grid' })).rejects.toThrow(/colour picture/);
  expect((await readDataset(path('map.tif'), { variable: '1' })).dataset.values[0]).toBe(1);
});

/** A netCDF file of variables that each have a name and a unit. */
function netcdfOf(variables, { axisUnit = 'm' } = {}) {
  const axes = ['y', 'x'].map(
    (name) =>
      `<Array name="${name}"><DataType>Float64</DataType><DimensionRef ref="${name}"/><Unit>${axisUnit}</Unit><RegularlySpacedValues start="1000" increment="10"/></Array>`,
  );
  const arrays = variables.map(
    ([name, unit], i) =>
      `<Array name="${name}"><DataType>Float64</DataType><DimensionRef ref="y"/><DimensionRef ref="x"/><Unit>${unit}</Unit><ConstantValue>${i + 1}</ConstantValue></Array>`,
  );
  const dimensions = ['y', 'x'].map(
    (name) => `<Dimension name="${name}" size="2" indexingVariable="${name}"/>`,
  );
  save(
    'many.vrt',
    `<VRTDataset><Group name="/">${[...dimensions, ...axes, ...arrays].join('')}</Group></VRTDataset>`,
  );
  run('gdalmdimtranslate -q many.vrt many.nc');
  return path('many.nc');
}

describe('of the variables of a netCDF file', () => {
  test.each(['NC', 'NC4'])('the first that is no by-product is read from %s', async (format) => {
    const bands = ['sigma_', 'total', 'residual'].map(
      (name, i) =>
        `<VRTRasterBand dataType="Float32" band="${i + 1}"><Metadata><MDI key="NETCDF_VARNAME">${name}</MDI></Metadata></VRTRasterBand>`,
    );
    save('bands.vrt', `<VRTDataset rasterXSize="2" rasterYSize="2">${bands.join('')}</VRTDataset>`);
    run(
      `gdal_translate -q -a_srs EPSG:4326 -a_ullr 0 2 2 0 -co FORMAT=${format} bands.vrt bands.nc`,
    );
    const { notes } = await readDataset(path('bands.nc'));
    expect(notes).toContain('The variable read is total2; the file also holds sigma_1, residual3.');
  });

  test('the one that a tool expects is read', async () => {
    const file = netcdfOf([
      ['bouguer', 'mGal'],
      ['topography', 'm'],
    ]);
    expect((await readDataset(file, { expect: 'height' })).dataset).toMatchObject({
      quantity: 'height',
    });
  });
});

describe('a unit that is not understood', () => {
  test.each([
    ['its unit', '<Description>Depth</Description><UnitType>klafter</UnitType>'],
    ['its name', '<Description>Depth (klafter)</Description>'],
  ])('in %s leaves plain numbers, and is asked about', async (_, band) => {
    save(
      'odd.asc.aux.xml',
      `<PAMDataset><PAMRasterBand band="1">${band}</PAMRasterBand></PAMDataset>`,
    );
    const file = save('odd.asc', asciiGrid(METRES));
    const { dataset, notes } = await readDataset(file);
    expect(dataset).toMatchObject({ quantity: 'number', unit: 'klafter' });
    expect(notes.join()).toMatch(/"klafter", is not a known unit of depth/);
    await expect(readDataset(file, { quantity: 'depth' })).rejects.toThrow(/"klafter".*--unit/);
    expect((await readDataset(file, { quantity: 'depth', unit: 'km' })).dataset.values[0]).toBe(
      1000,
    );
  });

  test('of the coordinates is asked about', async () => {
    const file = netcdfOf([['bouguer', 'mGal']], { axisUnit: 'klafter' });
    await expect(readDataset(file)).rejects.toThrow(/coordinates, "klafter", is not known/);
  });
});
