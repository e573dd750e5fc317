/**
 * A case's target is words, or any of these limits, which are judged:
 * `seconds`; `ofYardstick`, a share of T; `timesPeer`, how many times faster than its peer;
 * `overPeer`, seconds more than its peer; `megabytes`; and `ofPeerMemory`, a share of its peer's. Or it is `growth`, the factors by which
 * time and memory may exceed those of a peer that is the same work at a smaller size.
 */

export const rounded = (value) => Number(value.toPrecision(3));

function timeLimit({ seconds, ofYardstick, timesPeer, overPeer }, yardstick, peer) {
  if (ofYardstick) {
    const share =
      ofYardstick < 1 ? `T / ${rounded(1 / ofYardstick)}` : `${ofYardstick} T`.replace(/^1 /, '');
    const limit = ofYardstick * yardstick;
    return { limit, words: `${share} = ${rounded(limit)} s` };
  }
  if (timesPeer) {
    return {
      limit: peer?.seconds / timesPeer,
      words: timesPeer > 1 ? `peer / ${timesPeer}` : 'peer',
    };
  }
  if (overPeer) return { limit: peer?.seconds + overPeer, words: `peer + ${overPeer} s` };
  return seconds ? { limit: seconds, words: `${seconds} s` } : { limit: Infinity };
}

/** Large data leave the processor's caches, so a law's own factor is given this much room. */
const CACHE_ALLOWANCE = 1.5;

function judgeGrowth({ words, time, memory }, result, peer) {
  const [slower, larger] = ['seconds', 'megabytes'].map((key) => result[key] / peer[key]);
  return {
    words: `${words}: × ${rounded(time)}, × ${rounded(memory)}; found × ${slower.toFixed(1)}, × ${larger.toFixed(1)}`,
    met: slower <= CACHE_ALLOWANCE * time && larger <= CACHE_ALLOWANCE * memory,
  };
}

/** The target in words, and whether the result met it. What was not measured does not meet it. */
export function judge(target = '', result, yardstick, peer) {
  if (typeof target === 'string') return { words: target };
  if (target.growth) return judgeGrowth(target.growth, result, peer);
  const { limit, words } = timeLimit(target, yardstick, peer);
  const { ofPeerMemory, megabytes = ofPeerMemory && rounded(ofPeerMemory * peer?.megabytes) } =
    target;
  return {
    words: [words, megabytes && `${megabytes} MB`].filter(Boolean).join(', '),
    met: result.seconds <= limit && (!megabytes || result.megabytes <= megabytes),
  };
}
