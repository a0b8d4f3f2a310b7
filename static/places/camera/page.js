// A camera's page. Without a still there is nothing to mark, but a calibrated camera can still be checked.
import { pageData } from "../../config/server.js";
import { calibrate } from "./calibration.js";
import { offerCheck } from "./check.js";

const page = pageData("page");
offerCheck(page, page.size ? calibrate(page) : () => ({}));
