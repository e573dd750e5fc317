// `SphereGeometry.sheet` without G, and the `SphereQuadrature` that it stands on.
// Angles are in radians from the station.
import { f64At, setF64 } from '../../../../numerics/simd/assembly/lib/arrays';
import { clear } from '../../../../numerics/simd/assembly/lib/real-tile';
import { Component, type Shells } from './shells';
import { addDistantPoints, addPoints } from './sphere-points';
import { claim } from '../../../../numerics/simd/assembly/lib/workspace';

const DEGREE: f64 = Math.PI / 180;

/** As in `forward/sphere-quadrature.ts`, in metres and radians. */
const SMALLEST_PATCH: f64 = 1e-5;
const WIDEST_PATCH: f64 = 10 * DEGREE;

/** The Gauss-Legendre rules of orders 2, 3 and 4, each in four places. */
const NODES = memory.data<f64>([
  -0.5773502691896257, 0.5773502691896257, 0, 0, -0.7745966692414834, 0, 0.7745966692414834, 0,
  -0.8611363115940526, -0.3399810435848563, 0.3399810435848563, 0.8611363115940526,
]);
const WEIGHTS = memory.data<f64>([
  1, 1, 0, 0, 0.5555555555555556, 0.8888888888888888, 0.5555555555555556, 0, 0.3478548451374538,
  0.6521451548625461, 0.6521451548625461, 0.3478548451374538,
]);

let longitude: f64 = 0;
let latitude: f64 = 0;
let sinLatitude: f64 = 0;
let cosLatitude: f64 = 0;
let facing: f64 = 1;
let stationRadius: f64 = 0;
let gapSquared: f64 = 0;
/** Each sheet's depth below the station. */
let belows: usize = 0;
/** The haversine and solid angle of each point of a patch. */
let points: usize = 0;
/** As `SphereQuadrature.offsets`. */
let offsets: usize = 0;

// The cells of a row share their latitudes, so those of the last patch are kept.
let bandSouth: f64 = 0;
let bandNorth: f64 = 0;
/** Of the middle of the band: the haversine from the station, and the cosine. */
let bandHaversine: f64 = 0;
let bandCosine: f64 = 0;
let bandOrder = 0;
/**
 * At each latitude of the rule: the haversine, the product of the cosines, the weight, its own
 * cosine, and the sine of its angle from the station's.
 */
let band: usize = 0;

// They share their width too. At each longitude of the rule: the cosine and the sine of half its
// angle from the middle, and the weight.
let ruleWidth: f64 = 0;
let ruleOrder = 0;
let rule: usize = 0;

export function claimForSphere(shells: Shells): void {
  rule = claim(4 * 24);
  ruleOrder = 0;
  belows = claim(shells.width);
  points = claim(16 * 16);
  offsets = claim(16 * 8);
  band = claim(4 * 40);
}

export function standOnSphere(shells: Shells, u: f64, v: f64, height: f64): void {
  longitude = u * shells.dx;
  latitude = shells.y0 + v * shells.dy;
  // Nodes for interpolation carry on over the pole, and so do their horizontal axes.
  facing = Math.abs(latitude) > 90 ? -1 : 1;
  if (facing < 0) {
    longitude += 180;
    latitude = Math.sign(latitude) * 180 - latitude;
  }
  sinLatitude = Math.sin(latitude * DEGREE);
  cosLatitude = Math.sin((90 - Math.abs(latitude)) * DEGREE);
  stationRadius = shells.radius + height;
  let gap = Infinity;
  for (let k = 0; k < (shells.count as i32); k++) {
    const below = f64At(shells.depths, k) + height;
    setF64(belows, k, Math.abs(below) < shells.clearance ? shells.clearance : below);
    gap = Math.min(gap, Math.abs(f64At(belows, k)));
  }
  gapSquared = (gap * gap) / (shells.radius * shells.radius);
  bandSouth = NaN;
}

/** The cosine of a latitude, from the sine of half its angle north of the station. */
function cosineAt(sine: f64): f64 {
  const squared = sine * sine;
  return cosLatitude * (1 - 2 * squared) - 2 * sinLatitude * sine * Math.sqrt(1 - squared);
}

function enterBand(south: f64, north: f64): void {
  const sine = Math.sin((south + north) / 4);
  bandSouth = south;
  bandNorth = north;
  bandHaversine = sine * sine;
  bandCosine = cosineAt(sine);
  bandOrder = 0;
}

function placeInBand(order: i32): void {
  const height = bandNorth - bandSouth;
  bandOrder = order;
  for (let j = 0; j < order; j++) {
    const sine = Math.sin((bandSouth + bandNorth + height * f64At(NODES, 4 * (order - 2) + j)) / 4);
    const cosine = cosineAt(sine);
    setF64(band, 5 * j, sine * sine);
    setF64(band, 5 * j + 1, cosLatitude * cosine);
    setF64(band, 5 * j + 2, (cosine * f64At(WEIGHTS, 4 * (order - 2) + j) * height) / 4);
    setF64(band, 5 * j + 3, cosine);
    setF64(band, 5 * j + 4, 2 * sine * Math.sqrt(1 - sine * sine));
  }
}

function placeAcross(width: f64, order: i32): void {
  ruleWidth = width;
  ruleOrder = order;
  for (let i = 0; i < order; i++) {
    const sine = Math.sin((width / 4) * f64At(NODES, 4 * (order - 2) + i));
    setF64(rule, 3 * i, Math.sqrt(1 - sine * sine));
    setF64(rule, 3 * i + 1, sine);
    setF64(rule, 3 * i + 2, width * f64At(WEIGHTS, 4 * (order - 2) + i));
  }
}

/** Lays the points of a patch, given the sine of half its longitude within ±π, and returns their number. */
function place(middle: f64): i32 {
  const cosine = Math.sqrt(1 - middle * middle);
  let count = 0;
  for (let i = 0; i < ruleOrder; i++) {
    const sine = middle * f64At(rule, 3 * i) + cosine * f64At(rule, 3 * i + 1);
    for (let j = 0; j < bandOrder; j++, count++) {
      setF64(
        points,
        2 * count,
        Math.abs(f64At(band, 5 * j) + f64At(band, 5 * j + 1) * sine * sine),
      );
      setF64(points, 2 * count + 1, f64At(rule, 3 * i + 2) * f64At(band, 5 * j + 2));
    }
  }
  return count;
}

/** Writes the `offsets` of those points, for a patch about the longitude x. */
function placeOffsets(shells: Shells, x: f64): void {
  for (let i = 0; i < ruleOrder; i++) {
    const angle = x + (ruleWidth / 2) * f64At(NODES, 4 * (ruleOrder - 2) + i);
    const sine = Math.sin(angle),
      half = Math.sin(angle / 2);
    for (let j = 0; j < bandOrder; j++) {
      const cosine = facing * f64At(band, 5 * j + 3);
      const north = facing * f64At(band, 5 * j + 4) + 2 * sinLatitude * cosine * half * half;
      setF64(offsets, i * bandOrder + j, (cosine * sine) ** shells.east * north ** shells.north);
    }
  }
}

// @inline
function orderFor(shells: Shells, distance: f64, size: f64): i32 {
  return distance >= shells.order2 * size ? 2 : distance >= shells.order3 * size ? 3 : 4;
}

/** A patch is `angle` wide about the longitude x. */
function addPatch(shells: Shells, out: usize, x: f64, angle: f64, south: f64, north: f64): void {
  if (south !== bandSouth || north !== bandNorth) enterBand(south, north);
  const sine = Math.sin(x / 2);
  const haversine = Math.abs(bandHaversine + cosLatitude * bandCosine * sine * sine);
  const distance = Math.sqrt(4 * haversine + gapSquared);
  const height = north - south,
    width = angle * Math.min(1, bandCosine + height / 2);
  const least = shells.order4,
    smallest = SMALLEST_PATCH / shells.radius;
  if (least * height > distance && height > smallest && height >= width) {
    addPatch(shells, out, x, angle, south, (south + north) / 2);
    addPatch(shells, out, x, angle, (south + north) / 2, north);
  } else if ((least * width > distance && width > smallest) || angle > WIDEST_PATCH) {
    addPatch(shells, out, x - angle / 4, angle / 2, south, north);
    addPatch(shells, out, x + angle / 4, angle / 2, south, north);
  } else {
    const across = orderFor(shells, distance, width),
      along = orderFor(shells, distance, height);
    if (along !== bandOrder) placeInBand(along);
    if (across !== ruleOrder || angle !== ruleWidth) placeAcross(angle, across);
    const count = place(Math.abs(x) > Math.PI ? -sine : sine);
    const horizontal = shells.component > Component.Gzz;
    if (horizontal) placeOffsets(shells, x);
    if (horizontal || max(across, along) === 4)
      addPoints(shells, out, stationRadius, belows, points, offsets, count);
    else addDistantPoints(shells, out, stationRadius, belows, points, count);
  }
}

/** One cell, whose column may be fractional. A cell on a pole ends there. */
export function sphereSheets(shells: Shells, out: usize, column: f64, row: i32): void {
  const east = column * shells.dx - longitude,
    dy = shells.dy,
    y0 = shells.y0;
  clear(out, shells.width);
  addPatch(
    shells,
    out,
    (east - 360 * nearest(east / 360)) * DEGREE,
    shells.dx * DEGREE,
    (Math.max(y0 + ((row as f64) - 0.5) * dy, -90) - latitude) * DEGREE,
    (Math.min(y0 + ((row as f64) + 0.5) * dy, 90) - latitude) * DEGREE,
  );
}
