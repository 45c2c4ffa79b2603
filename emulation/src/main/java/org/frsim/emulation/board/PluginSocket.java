package org.frsim.emulation.board;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.frsim.core.Stop;
import org.frsim.core.bus.Access;
import org.frsim.core.bus.BusTarget;
import org.frsim.core.bus.Forecast;
import org.frsim.core.bus.GuestFault;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Registers;
import org.frsim.core.device.Signal;
import org.frsim.core.state.Stateful;
import org.frsim.core.time.Event;
import org.frsim.devices.plugin.DeviceSocket;
import org.frsim.emulation.yaml.Node;
import org.jspecify.annotations.Nullable;

/** A plug-in's view of the board. An exception in its code ends the run with a message. */
final class PluginSocket implements DeviceSocket, BusTarget {
  private final DeviceContext device;
  private final RegisterSpace space;
  private final Signal interrupt;
  private final Optional<Node> settings;
  private final List<Runnable> resetActions = new ArrayList<>();
  private final Set<String> settingsAsked = new LinkedHashSet<>();

  PluginSocket(DeviceContext device, RegisterSpace space, Node entry) {
    this.device = device;
    this.space = space;
    interrupt = device.signal("interrupt");
    settings = entry.find("settings");
    device.onReset(level -> interrupt.set(false));
  }

  /** Runs once the plug-in has attached itself. */
  void finish() {
    // Its own reset actions come last, so that they can start the events that a reset cancels.
    resetActions.forEach(action -> device.onReset(level -> guarded(action)));
    settings.ifPresent(given -> given.allowKeys(settingsAsked));
  }

  @Override
  public Registers registers() {
    return device.registers(space, 0);
  }

  @Override
  public Signal interrupt() {
    return interrupt;
  }

  @Override
  public Event event(String name, Runnable action) {
    Event event = device.event(name, () -> guarded(action));
    device.onReset(level -> event.cancel());
    return event;
  }

  @Override
  public long nanos() {
    return device.machine().scheduler().nowNanos();
  }

  @Override
  public void state(Stateful fields) {
    device.state(fields);
  }

  @Override
  public void onReset(Runnable action) {
    resetActions.add(action);
  }

  @Override
  public String setting(String key, String fallback) {
    return ask(key).map(Node::text).orElse(fallback);
  }

  @Override
  public long setting(String key, long fallback) {
    return ask(key).map(value -> value.number(Long.MIN_VALUE, Long.MAX_VALUE)).orElse(fallback);
  }

  @Override
  public void input(String name, Consumer<byte[]> receiver) {
    device.input(name, message -> guarded(() -> receiver.accept(message)));
  }

  @Override
  public Consumer<byte[]> output(String name) {
    return device.output(name)::send;
  }

  @Override
  public int read(int offset, int size, Access access) {
    int[] value = {0};
    guarded(() -> value[0] = space.read(offset, size, access));
    return value[0];
  }

  @Override
  public @Nullable Forecast forecast(int offset, int size) {
    @Nullable Forecast[] forecast = {null};
    guarded(() -> forecast[0] = space.forecast(offset, size));
    return forecast[0];
  }

  @Override
  public void write(int offset, int size, int value) {
    guarded(() -> space.write(offset, size, value));
  }

  private Optional<Node> ask(String key) {
    String lower = key.toLowerCase(Locale.ROOT);
    settingsAsked.add(lower);
    return settings.flatMap(given -> given.find(lower));
  }

  private void guarded(Runnable action) {
    try {
      action.run();
    } catch (GuestFault fault) {
      throw fault;
    } catch (RuntimeException | LinkageError e) {
      device
          .machine()
          .stop(
              Stop.Reason.CRASHED,
              "the device '" + device.name() + "' threw " + Plugins.describe(e));
    }
  }
}
