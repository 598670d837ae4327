// Rehue's overlay, drawn by GNOME Shell. docs/gnome.md tells how the parts talk, and why.
//
// Any program may connect to the socket that this opens. The extension then starts the Rehue that installed it, and
// sends pixels to that process alone.

import Gio from "gi://Gio";
import GLib from "gi://GLib";
import { Extension } from "resource:///org/gnome/shell/extensions/extension.js";

import { Channel, socketPair } from "./channel.js";
import { COMMAND } from "./installed.js";
import { Session } from "./session.js";

const SHELL_FD = 3, CALLER_FD = 4; // as in desktop/gnome/caller.py

export default class Rehue extends Extension {
  enable() {
    this._path = GLib.build_filenamev([GLib.get_user_runtime_dir(), "rehue-gnome-shell"]);
    GLib.unlink(this._path); // a crashed shell leaves it behind
    this._service = new Gio.SocketService();
    const address = Gio.UnixSocketAddress.new(this._path);
    this._service.add_address(address, Gio.SocketType.STREAM, Gio.SocketProtocol.DEFAULT, null);
    this._service.connect("incoming", (_service, caller) => this._answer(caller));
  }

  // It stays enabled on the lock screen, so that locking does not end the overlay. There it draws and samples nothing.
  disable() {
    this._session?.close();
    this._service?.stop();
    this._service?.close();
    this._service = null;
    GLib.unlink(this._path);
  }

  _answer(caller) {
    try {
      if (this._session) return refuse(caller, "The overlay is running already. Quit that one first.");
      this._session = new Session(startRehue(caller), () => (this._session = null));
      return caller.close(null);
    } catch (error) {
      return refuse(caller, `GNOME Shell cannot start Rehue: ${error.message}. Run \`rehue install\` again.`);
    }
  }
}

function refuse(caller, text) {
  const channel = new Channel(caller);
  channel.send({ kind: "failed", text }).then(() => channel.close());
  return true;
}

/** Returns the private connection to it. */
function startRehue(caller) {
  const [ours, theirs] = socketPair();
  const launcher = new Gio.SubprocessLauncher();
  try {
    const copies = new Gio.UnixFDList();
    for (const each of [theirs, caller]) copies.append(each.socket.fd);
    const [shellFd, callerFd] = copies.steal_fds();
    launcher.take_fd(shellFd, SHELL_FD);
    launcher.take_fd(callerFd, CALLER_FD);
    launcher.setenv("OPENBLAS_NUM_THREADS", "1", true); // as in cli/__init__.py, which this process never runs
    launcher.spawnv(COMMAND);
    return ours;
  } catch (error) {
    ours.close(null);
    throw error;
  } finally {
    launcher.close();
    theirs.close(null);
  }
}
