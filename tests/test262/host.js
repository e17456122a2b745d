// The `$262` object that test262 expects of its host.
(function (global) {
    var transfer = typeof ArrayBuffer === "function" && ArrayBuffer.prototype.transfer;
    var host = {
        global: global,
        detachArrayBuffer: function (buffer) {
            if (!buffer.detached) transfer.call(buffer, 0);
        }
    };
    Object.defineProperty(global, "$262", { value: host, writable: true, configurable: true });
})(this);
