/** What the build and the page tell the service worker. */

export interface Release {
  id: string;
  page: string;
  files: string[];
}

/** `tidyFor` is the address of one of the sender's scripts, which tells its version. */
export type Message = "take over" | { tidyFor: string };
