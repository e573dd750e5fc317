/** The compiled kernels and the limits of their memory. `scripts/simd.js` writes them. */
declare const binary: { base64: string; pages: { initial: number; maximum: number } };
export default binary;
