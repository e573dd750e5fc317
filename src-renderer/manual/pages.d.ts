/** Made from `docs/` at build time by `scripts/manual.js`. */
declare module 'virtual:manual' {
  /** A heading with the plain text under it. */
  export interface Section {
    anchor: string;
    heading: string;
    depth: number;
    text: string;
  }

  export interface Page {
    /** The first is the page's title. */
    sections: Section[];
    /** Its links are `#page/anchor`, and none leads out of the manual. */
    html: string;
    /** The files that a tutorial starts from. */
    inputs: { name: string; url: string }[];
  }

  export const chapters: { title: string; entries: { page: string; label: string }[] }[];
  /** By file name, without the extension. */
  export const pages: Record<string, Page>;
}
