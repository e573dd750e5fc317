/**
 * A case's target is words, or any of these limits, which are judged:
 * `seconds`; `ofYardstick`, a share of T; `timesPeer`, how many times faster than its peer;
 * `overPeer`, seconds more than its peer; and `megabytes`.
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

/** The target in words, and whether the result met it. What was not measured does not meet it. */
export function judge(target = '', result, yardstick, peer) {
  if (typeof target === 'string') return { words: target };
  const { limit, words } = timeLimit(target, yardstick, peer);
  const { megabytes } = target;
  return {
    words: [words, megabytes && `${megabytes} MB`].filter(Boolean).join(', '),
    met: result.seconds <= limit && (!megabytes || result.megabytes <= megabytes),
  };
}
