package org.frsim.debug.dap;

import java.util.List;
import org.eclipse.lsp4j.debug.GotoArguments;
import org.eclipse.lsp4j.debug.GotoTarget;
import org.eclipse.lsp4j.debug.GotoTargetsArguments;
import org.eclipse.lsp4j.debug.GotoTargetsResponse;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.frsim.debug.Inspector;
import org.frsim.debug.Places;
import org.frsim.debug.SourceLocation;

/** "Jump to cursor": the client asks for a line's addresses, and then moves the PC to one. */
final class JumpTargets {
  private final Debuggee debuggee;
  private final SourceView sources;

  /** The targets that were last offered. An id is an index here, plus one. */
  private List<SourceLocation> offered = List.of();

  private int offeredOnBoard;

  JumpTargets(Debuggee debuggee, SourceView sources) {
    this.debuggee = debuggee;
    this.sources = sources;
  }

  GotoTargetsResponse find(GotoTargetsArguments args) {
    Debugger debugger = debuggee.debugger();
    Inspector inspector = debugger.inspector();
    String place = sources.file(args.getSource()) + ":" + sources.fromClient(args.getLine());
    offered = new Places(inspector, inspector.top()).resolve(place);
    offeredOnBoard = debugger.selected().index();
    GotoTarget[] targets = new GotoTarget[offered.size()];
    for (int i = 0; i < targets.length; i++) {
      SourceLocation site = offered.get(i);
      targets[i] = new GotoTarget();
      targets[i].setId(i + 1);
      targets[i].setLabel(inspector.describe(site.address()));
      targets[i].setLine(sources.toClient(site.line()));
    }
    GotoTargetsResponse response = new GotoTargetsResponse();
    response.setTargets(targets);
    return response;
  }

  void jump(GotoArguments args) {
    Debugger debugger = debuggee.debugger();
    int id = args.getTargetId();
    if (id < 1 || id > offered.size() || offeredOnBoard != debugger.selected().index()) {
      throw new DebugException("There is no target " + id + ".");
    } else if (args.getThreadId() != debuggee.currentThread()) {
      throw new DebugException("Only the running task of the selected board can jump.");
    }
    debugger.moveTo(offered.get(id - 1));
  }
}
