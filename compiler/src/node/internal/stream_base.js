// What readable and writable streams share: setting up and destroying.
"use strict";
const EventEmitter = require("node:events");
const { nextTick } = require("node:internal/loop");

function Stream() {
  EventEmitter.call(this);
}
Object.setPrototypeOf(Stream, EventEmitter);
Object.setPrototypeOf(Stream.prototype, EventEmitter.prototype);

// Takes methods from the options, and calls `whenReady` once `_construct` has finished.
function setUp(stream, options, methods, whenReady) {
  for (const name of [...methods, "construct", "destroy"]) if (typeof options[name] === "function") stream[`_${name}`] = options[name];
  if (stream._lifeState) return void stream._lifeState.whenReady.push(whenReady);
  Stream.call(stream);
  const life = stream._lifeState = { whenReady: [whenReady], isConstructing: false, autoDestroy: options.autoDestroy !== false };
  Object.assign(stream, { destroyed: false, closed: false, errored: null });
  // `_construct` may be assigned after this runs, so it is looked for at the first use or tick.
  life.isReady = () => {
    if (stream._construct && !life.hasStarted) {
      life.hasStarted = life.isConstructing = true;
      nextTick(() => stream._construct(error => {
        life.isConstructing = false;
        if (error) stream.destroy(error);
        else life.whenReady.forEach(resume => resume());
      }));
    }
    return !life.isConstructing && !stream.destroyed;
  };
  nextTick(life.isReady);
}

function destroyIfDone(stream) {
  const isOpen = stream._readableState?.endEmitted === false || stream._writableState?.finished === false;
  if (!isOpen && stream._lifeState.autoDestroy) stream.destroy();
}

const destroyable = {
  destroy(error) {
    if (this.destroyed) return this;
    Object.assign(this, { destroyed: true, errored: error ?? null });
    this._destroy(error ?? null, final => nextTick(() => {
      this.closed = true;
      if (final) this.emit("error", this.errored = final);
      this.emit("close");
    }));
    return this;
  },
  _destroy(error, done) { done(error); },
};

// Makes `constructor` a subclass with the members of each of `mixins`, getters included.
function derive(constructor, parent, ...mixins) {
  Object.setPrototypeOf(constructor, parent);
  Object.setPrototypeOf(constructor.prototype, parent.prototype);
  for (const mixin of mixins) Object.defineProperties(constructor.prototype, Object.getOwnPropertyDescriptors(mixin));
}

module.exports = { Stream, setUp, destroyIfDone, destroyable, derive };
