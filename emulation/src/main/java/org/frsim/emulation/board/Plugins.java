package org.frsim.emulation.board;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.frsim.core.bus.Window;
import org.frsim.core.device.DeviceContext;
import org.frsim.core.device.RegisterSpace;
import org.frsim.core.device.Signal;
import org.frsim.devices.Backplane;
import org.frsim.devices.Block;
import org.frsim.devices.ChipDescription;
import org.frsim.devices.Stub;
import org.frsim.devices.gpio.Pins;
import org.frsim.devices.memory.Attachment;
import org.frsim.devices.plugin.DevicePlugin;
import org.frsim.emulation.yaml.Node;
import org.frsim.emulation.yaml.YamlException;
import org.frsim.support.Spelling;

/** Builds a board file's {@code devices}: users' own classes, from their jars. */
final class Plugins {
  private static final int DEFAULT_BYTES = 256;
  private static final int MAX_BYTES = 1 << 20;

  private final BoardLayout layout;

  private final Set<String> interruptsTaken = new HashSet<>();

  private Plugins(BoardLayout layout) {
    this.layout = layout;
  }

  static void build(BoardLayout layout, Node board) {
    Plugins plugins = new Plugins(layout);
    for (Node.Entry entry : Values.named(board, "devices")) {
      if (isPlugin(entry.value())) {
        plugins.add(layout.claimName(entry), entry.value());
      }
    }
  }

  /** Whether an entry of {@code devices} is a plug-in, rather than a block of the chip. */
  static boolean isPlugin(Node entry) {
    return entry.find("class").isPresent() || entry.find("jar").isPresent();
  }

  /** An exception with the line that threw it, which is what a device's author needs. */
  static String describe(Throwable failure) {
    StackTraceElement[] trace = failure.getStackTrace();
    return failure + (trace.length == 0 ? "" : " at " + trace[0]);
  }

  private void add(String name, Node node) {
    node.allowKeys("class", "jar", "address", "chip-select", "size", "interrupt", "settings");
    int size =
        node.find("size")
            .map(given -> Values.powerOfTwoSize(given, 4, MAX_BYTES))
            .orElse(DEFAULT_BYTES);
    Optional<Node> pin = node.find("chip-select");
    int address =
        pin.isPresent()
            ? node.find("address").map(Values::address).orElse(0)
            : Values.address(node.get("address"));
    if (address % 4 != 0) {
      throw node.get("address").expected("a multiple of 4");
    }
    DeviceContext device = layout.machine.newDevice(name, node.get("class").text());
    RegisterSpace space =
        new RegisterSpace(layout.machine.rules(), address, size, device.section());
    layout.pluginNames.add(name);
    PluginSocket socket = new PluginSocket(device, space, node);
    if (pin.isPresent()) {
      layout.attach(
          name,
          pin.get(),
          new Attachment(
              Attachment.Kind.STATIC,
              size,
              0,
              (start, bytes) -> Window.device(start, bytes, socket)));
    } else {
      layout.place(node.get("address"), Window.device(address, size, socket));
    }
    node.find("interrupt").ifPresent(line -> connect(line, socket.interrupt()));
    attach(node, socket);
  }

  /** A device may drive a pin, or a vector or external interrupt that no block drives. */
  private void connect(Node line, Signal output) {
    String text = line.text().toLowerCase(Locale.ROOT);
    if (!interruptsTaken.add(text)) {
      throw line.error("another device has this interrupt");
    }
    Backplane backplane = layout.backplane;
    List<String> vectors = freeVectors(backplane.chip());
    Pins pins = backplane.connectors().pins();
    if (vectors.contains(text)) {
      output.onChange(backplane.interrupt(Integer.parseInt(text))::set);
    } else if (freeInputs(backplane.chip()).contains(text)) {
      output.onChange(backplane.externalInterrupt(Integer.parseInt(text.substring(3)))::set);
    } else if (pins != null && text.matches("[a-z].*")) {
      layout.connect(line, output);
    } else {
      throw line.expected("a pin such as INT6, or a free vector: " + Values.runs(vectors));
    }
  }

  private static List<String> freeVectors(ChipDescription chip) {
    List<String> free = new ArrayList<>();
    for (int vector = Backplane.NMI_VECTOR; vector <= chip.interrupts().lastVector(); vector++) {
      free.add(Integer.toString(vector));
    }
    free.remove(Integer.toString(Backplane.NMI_VECTOR));
    for (Block block : chip.blocks()) {
      // A stub never interrupts, so a plug-in that models its block can take its vectors.
      if (!Stub.is(block)) {
        block.vectors().forEach(vector -> free.remove(Integer.toString(vector.number())));
      }
    }
    return free;
  }

  /** The inputs of the external interrupt controller that neither a block nor a pin drives. */
  private static List<String> freeInputs(ChipDescription chip) {
    List<String> free = new ArrayList<>();
    for (int input = 0; input < chip.interrupts().externalInputs(); input++) {
      free.add("int" + input);
    }
    for (Block block : chip.blocks()) {
      free.remove("int" + block.externalInterrupt());
      block.interruptPins().values().forEach(input -> free.remove("int" + input));
    }
    return free;
  }

  private void attach(Node node, PluginSocket socket) {
    Node className = node.get("class");
    String quoted = Spelling.quoted(className.text());
    try {
      Class<?> type = Class.forName(className.text(), false, loaderFor(node));
      if (!DevicePlugin.class.isAssignableFrom(type)) {
        throw className.error(quoted + " does not implement " + DevicePlugin.class.getName());
      }
      type.asSubclass(DevicePlugin.class).getConstructor().newInstance().attach(socket);
    } catch (YamlException e) {
      throw e;
    } catch (ClassNotFoundException e) {
      throw className.error(
          "no class "
              + quoted
              + (node.find("jar").isPresent()
                  ? " is in the jar"
                  : " is on the class path, and no 'jar' is given"));
    } catch (InvocationTargetException e) {
      throw className.error(
          quoted + " threw " + describe(Objects.requireNonNullElse(e.getCause(), e)));
    } catch (ReflectiveOperationException e) {
      throw className.error(
          quoted + " must be public, with a public constructor that takes nothing");
    } catch (RuntimeException | LinkageError e) {
      throw className.error(quoted + " threw " + describe(e));
    }
    socket.finish();
  }

  private ClassLoader loaderFor(Node node) {
    ClassLoader frsim = Plugins.class.getClassLoader();
    Optional<Node> jar = node.find("jar");
    if (jar.isEmpty()) {
      return Objects.requireNonNullElse(Thread.currentThread().getContextClassLoader(), frsim);
    }
    Path file = jar.get().path();
    try {
      URLClassLoader loader =
          new URLClassLoader(new URL[] {file.toRealPath().toUri().toURL()}, frsim);
      layout.jars.add(loader);
      return loader;
    } catch (IOException e) {
      throw jar.get().error(Values.unusable(file, e));
    }
  }
}
