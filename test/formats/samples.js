// Small invented files in each text format.

export const CG5 = `/\tCG-5 SURVEY
/\tDate:          \t2021/ 1/31
/\tLONG:        \t70.5000000 W
/\tLAT:         \t12.2500000 S
/\tGMT DIFF.:   \t5.0
/\tTide Correction:    YES
/------LINE-----STATION-----ALT.------GRAV.---SD.--TILTX--TILTY-TEMP---TIDE---DUR-REJ-----TIME----DEC.TIME+DATE--TERRAIN
Line\t   1.000N
 1.000  100.000  0.00  2500.100 0.010  1.0  -1.0 0.50 0.050  60  0 23:50:00  7500.99306  0.000
 1.000    2.500  0.00  2501.200 0.020  1.0  -1.0 0.50 0.040  60  0 00:10:00  7501.00694  0.000
 1.000  100.000  0.00  2500.110 0.010  1.0  -1.0 0.50 0.045  60  0 23:55:00  7500.99653  0.000
`;

export const CG6 = `/\t\tCG-6 Survey
/Station\tDate\tTime\tCorrGrav\tLine\tStdDev\tTideCorr\tLatUser\tLonUser\tElevUser\tLatGPS\tLonGPS\tElevGPS\tCorrections[drift-temp-na-tide-tilt]
Base\t2021-01-31\t10:00:00\t2500.1\t1\t0.01\t0.03\t-12.25\t-70.5\t300\t--\t--\t--\t11011
P 2\t2021-01-31\t10:20:00\t2501.2\t1\t0.02\t0.04\t0\t0\t0\t-12.5\t-70.6\t310\t11001
`;

export const GEOSOFT = `/ XYZ EXPORT
/        X         Y   Bouguer
/ ======== ========= =========
//Flight 1
Line 10
  500100.5 7100200.5      -1.5
  500200.5 7100210.5         *
Tie 10
  500150.5 7100000.5       2.5
`;

export const UBC = `! observed
2 ! points
100 200 10 1.5 0.05
150 260 12 -2 0.1
`;

export const BLN = '4,1,"Licence"\n10,20\n11,20\n11,21\n10,20\n2 0\n10.5 20.5\n12 22\n';

export const GEOJSON = JSON.stringify({
  type: 'FeatureCollection',
  features: [
    {
      type: 'Feature',
      properties: { name: 'Mühle', area: 1.5 },
      geometry: {
        type: 'Polygon',
        coordinates: [
          [
            [27, -26],
            [27, -25],
            [28, -25],
            [28, -26],
            [27, -26],
          ],
          [
            [27.2, -25.8],
            [27.8, -25.8],
            [27.5, -25.2],
            [27.2, -25.8],
          ],
        ],
      },
    },
  ],
});

export const DENSITY = '{ "law": "linear", "surface_kg_m3": 500, "gradient_kg_m3_km": -3 }';

export const BURRIS = [
  'north kim B71 2023/11/02 09:15:00 3102.512 3100 2.531 -0.019 0.001 0 0.002 0.25 812 47.5 8.25',
  'south kim B71 2023/11/02 09:45:30 3099.004 3100 -0.981 -0.015 0 0 0 0.31 830 47.49 8.26',
  '',
].join('\n');

const tsoftBlock = (station, row) =>
  [
    ...[
      '/\tCG-6 Gravity Survey',
      '/\tInstrument Serial Number:\t000000019',
      `/\tStation:\t${station}`,
    ],
    '/\tColumn Headers:',
    ...'Year Month DayOfMonth Hour Minute Second MilliSec Latitude(DD) Longitude(DD) Elevation(m) RawGravity(mGals) CorrGravity(mGals) X(arcsec) TidalCorr(mGals)'
      .split(' ')
      .map((name) => `/\t${name}`),
    `${row}\n`,
  ].join('\n');

export const TSOFT =
  tsoftBlock('north', '2023 11  2  9 15  0   0 47.5 8.25 812 3102.531 3102.512 1.5 -0.019') +
  tsoftBlock('south', '2023 11  2  9 45 30   0 47.49 8.26 830 3099.019 3099.004 -2 -0.015');

export const GDF = {
  'line.dat':
    'COMM flown in May\nDATA A 1 -30.5140.25 -99.9 12.0 3 4\nDATA B 2 -30.6140.35 328.0-13.5 5 6\n',
  'line.dfn': [
    'DEFN   ST=RECD,RT=COMM;RT:A4;COMMENTS:A76',
    'DEFN 1 ST=RECD,RT=DATA;RT:A4;STATION:A4',
    'DEFN 2 ST=RECD,RT=DATA;GDA94LAT:F6.1:UNITS=degrees;GDA94LONG:f6.2',
    'DEFN 3 ST=RECD,RT=DATA;ELEV:F6.1:UNIT=ft:NULL=-99.9,NAME=Height; by GPS',
    'DEFN 4 ST=RECD,RT=DATA;BOUGUER:F5.1:NULL=-99.9,UNIT=um/s^2',
    'DEFN 5 ST=RECD,RT=DATA;FLAG:2I2;END DEFN',
    '',
  ].join('\n'),
};

// prettier-ignore
const mgdRecord = (minutes, depth, anomaly) =>
  ['5CRUISE7 ', '-10', '20231102', '09', minutes, '-3350000', '+15175000', '1', '999999', depth, '999',
    '571234', '999999', '+99999', '9', '+9999', '+99999', '9796123', '+00251', anomaly, '999999999999\n'].join('');

export const MGD77 = mgdRecord('15000', '012345', '-0125') + mgdRecord('45500', '999999', '+0007');
