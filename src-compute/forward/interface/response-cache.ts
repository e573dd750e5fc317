import { whenMemoryIsShort } from '../../numerics/simd/heap';
import type { DepthRange } from './depth-basis';
import type { Geometry, Sites } from './geometry';
import { FULL } from './plan';
import { Response, type SetUpProgress } from './response';

/** Responses are kept for later jobs while they total less than this; the newest always is. */
const CACHE_BYTES = 2 ** 29;

/** Most recently used first. */
let responses: Response[] = [];

function sameSetting(response: Response, geometry: Geometry, sites: Sites): boolean {
  const describe = ({ surface, component, lattice: { nx, ny, y0, dx, dy } }: Geometry): string =>
    [surface, component, nx, ny, y0, dx, dy].join();
  return (
    describe(response.geometry) === describe(geometry) &&
    response.sites.u.length === sites.u.length &&
    (['u', 'v', 'height'] as const).every((axis) =>
      sites[axis].every((value, i) => value === response.sites[axis][i]),
    )
  );
}

export function covers(outer: DepthRange, inner: DepthRange): boolean {
  return outer.top <= inner.top && outer.bottom >= inner.bottom;
}

function releaseThose(unwanted: (response: Response) => boolean): void {
  const leaving = responses.filter(unwanted);
  responses = responses.filter((response) => !leaving.includes(response));
  for (const response of leaving) response.release();
}

whenMemoryIsShort(() => {
  const oldest = responses.findLast(({ busy }) => !busy);
  releaseThose((response) => response === oldest);
  return oldest !== undefined;
});

/** Marks a response as just used. False if it has been released, so that it cannot be. */
export function keepResponse(response: Response): boolean {
  if (!responses.includes(response)) return false;
  responses = [response, ...responses.filter((other) => other !== response)];
  return true;
}

/** A kept response that covers the `needed` depths, or else a new one over the `wanted` ones. */
export function responseFor(
  geometry: Geometry,
  sites: Sites,
  depths: { needed: DepthRange; wanted: DepthRange },
  progress: SetUpProgress,
  accuracy = FULL,
): Response {
  const alike = responses.filter(
    (response) => response.plan.accuracy === accuracy && sameSetting(response, geometry, sites),
  );
  const kept = alike.find(({ plan }) => covers(plan.basis.range, depths.needed));
  if (kept && keepResponse(kept)) return kept;
  // Those that it will replace, and those over the budget, go before its memory is taken.
  releaseThose((other) => alike.includes(other) && covers(depths.wanted, other.plan.basis.range));
  makeRoomFor(0);
  const response = new Response(geometry, sites, depths.wanted, progress, accuracy);
  makeRoomFor(response.bytes);
  responses.unshift(response);
  return response;
}

function makeRoomFor(bytes: number): void {
  releaseThose((other) => (bytes += other.bytes) >= CACHE_BYTES);
}

/** Frees every kept response. */
export function forgetResponses(): void {
  releaseThose(() => true);
}
