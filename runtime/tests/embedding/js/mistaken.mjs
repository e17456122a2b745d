import { isnert } from "host:db";

isnert();
