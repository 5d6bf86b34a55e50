/** The entry of the marking module's workers. */

import instantiate from "../../module/pseudo_marking_wasm.js";
import { serve } from "../engine/serve.ts";
import { Services } from "./services.ts";

serve(instantiate, () => new Services());
