jsmelt::include_js!("js/app.js");
jsmelt::include_js!(mod unquoted = app);
jsmelt::include_js!(mod absent = "js/absent.js");
jsmelt::include_js!(mod surplus = "js/app.js", speed = high);

fn main() {}
