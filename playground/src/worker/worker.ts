/** The entry of the main module's workers. */

import instantiate from "../../module/pseudo_wasm.js";
import { serve } from "../engine/serve.ts";
import type { News } from "../run/types.ts";
import { Services } from "./services.ts";

serve<News>(instantiate, (tell) => new Services(tell));
