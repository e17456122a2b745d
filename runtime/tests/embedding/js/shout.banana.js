function shout(text) { return toupper(text) + "!"; }
return;
