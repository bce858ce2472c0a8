import { Worksheet } from "./worksheet.js";

new Worksheet(document.querySelector(".worksheet"));
