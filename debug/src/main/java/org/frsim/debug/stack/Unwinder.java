package org.frsim.debug.stack;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.frsim.core.Machine;
import org.frsim.core.cpu.Cpu;
import org.frsim.core.isa.Operation;
import org.frsim.core.isa.Reg;
import org.frsim.debug.code.AbstractFrameState;
import org.frsim.debug.code.AbstractValue;
import org.frsim.debug.code.CodeMemory;
import org.frsim.debug.code.FunctionAnalysis;
import org.frsim.debug.code.FunctionAnalysis.Trait;
import org.frsim.debug.code.Idioms;
import org.frsim.debug.code.VectorTable;
import org.frsim.debug.stack.Backtrace.End;
import org.frsim.debug.stack.CallFrame.Position;
import org.frsim.images.Symbol;
import org.frsim.images.Symbols;
import org.jspecify.annotations.Nullable;

/**
 * Finds each frame's caller by analysing its code: from the function's entry if it can, and else by
 * looking ahead to its return. A caller counts only if its call can lead to the frame. GCC's call
 * frame information for this CPU covers neither epilogues nor the libraries, so it is not used.
 *
 * <p>Results are cached by address. Make a new unwinder after code has changed.
 */
public final class Unwinder {
  private static final int MAX_PROLOGUE_DISTANCE = 16 << 10;
  private static final int MAX_CACHED_ADDRESSES = 50_000;

  /** The bits that a saved PS can have: ILM, D1, D0, T and the condition codes. */
  private static final int PS_BITS = 0x001F073F;

  /** A frame's caller, or else why it has none. */
  private record Step(@Nullable CallFrame caller, End end) {
    static Step to(CallFrame caller) {
      return new Step(caller, End.LIMIT);
    }

    static Step stop(End end) {
      return new Step(null, end);
    }
  }

  /** How to unwind from one instruction, given its function's entry. */
  private static final class Rule {
    final int entry;
    final FrameLayout layout;
    final boolean userStackOnEntry;
    final boolean selectsStack;
    final boolean loadsSp;
    final boolean hasRet;
    final boolean hasReti;
    final boolean returnsAsHandler;
    final boolean neverLeaves;
    @Nullable Boolean jumpedToByReset;

    Rule(FunctionAnalysis analysis, AbstractFrameState state, boolean userStackOnEntry) {
      this.userStackOnEntry = userStackOnEntry;
      entry = analysis.start();
      layout = new FrameLayout(state);
      selectsStack = analysis.has(Trait.SELECTS_STACK);
      loadsSp = analysis.has(Trait.LOADS_STACK_POINTER);
      hasRet = analysis.has(Trait.RETURNS);
      hasReti = analysis.has(Trait.HAS_RETI);
      returnsAsHandler = analysis.has(Trait.RETURNS_AS_HANDLER);
      neverLeaves = !analysis.mayLeave();
    }
  }

  /** What has been learned about the frames that stand at one address. */
  private static final class Place {
    /** From the symbol that covers it. There are two if the stack on entry makes a difference. */
    List<Rule> rules = List.of();

    @Nullable List<Rule> rulesFromPrologue;
    boolean inFunctionSymbol;
    boolean hasNoExit;

    /** For each return address seen, whether its call can lead here. */
    final Map<Integer, Call> calls = new HashMap<>();
  }

  /** How the instruction before a return address relates to a frame. */
  private enum Call {
    NONE_THAT_LEADS_HERE,
    TARGET_UNKNOWN,
    LEADS_HERE
  }

  private final Cpu cpu;
  private final CodeMemory memory;
  private final KnownFunctions functions;
  private final Map<Integer, Place> places = new HashMap<>();
  private final FrameLayout layoutAtEntry;
  private DebuggerCalls debuggerCalls = DebuggerCalls.NONE;

  public Unwinder(Machine machine, Symbols symbols) {
    cpu = machine.cpu();
    memory = CodeMemory.of(machine.bus());
    functions = new KnownFunctions(memory, symbols);
    layoutAtEntry = new FrameLayout(AbstractFrameState.atEntry(memory, false));
  }

  public void setDebuggerCalls(DebuggerCalls calls) {
    debuggerCalls = calls;
  }

  /** At most {@code limit} frames, innermost first. The CPU must be between instructions. */
  public List<CallFrame> frames(int limit) {
    return backtrace(CallFrame.of(cpu), limit).frames();
  }

  /** The frame and its callers, at most {@code limit} in all. */
  public Backtrace backtrace(CallFrame innermost, int limit) {
    List<CallFrame> frames = new ArrayList<>();
    Step step = Step.to(innermost);
    for (CallFrame frame = innermost; frame != null; frame = step.caller) {
      frames.add(frame);
      if (frames.size() >= limit) {
        break;
      }
      step = callerOf(frame);
    }
    return new Backtrace(frames, step.end);
  }

  /**
   * The frame that the code would return to, whether or not that frame ever called it. For a
   * kernel's code that restores a context, this is the task that it resumes or starts.
   */
  public Optional<CallFrame> resumedBy(CallFrame frame) {
    ReturnSearch.Exit exit = ReturnSearch.from(frame, memory, functions);
    if (exit == null) {
      return Optional.empty();
    } else if (exit.fromHandler()) {
      return Optional.ofNullable(interrupted(exit.values()).caller);
    }
    int pc = exit.values().values[Reg.RP];
    if (!exit.values().knows(Reg.SP) || pc % 2 != 0 || !memory.mayHoldCode(pc)) {
      return Optional.empty();
    }
    boolean calling =
        !functions.startsFunctionOrPrologue(pc) && Idioms.callBefore(memory, pc).isPresent();
    return Optional.of(
        frameAt(
            pc, exit.values(), exit.userStack(), calling ? Position.CALLING : Position.INNERMOST));
  }

  /** The stack pointer at the entry of the frame's function: DWARF's canonical frame address. */
  public OptionalInt entrySp(CallFrame frame) {
    for (Rule rule : placeOf(frame).rules) {
      EntryValues entry = rule.layout.read(frame, memory);
      if (entry.knows(Reg.SP)) {
        return OptionalInt.of(entry.values[Reg.SP]);
      }
    }
    return OptionalInt.empty();
  }

  private Step callerOf(CallFrame frame) {
    CallFrame halted =
        frame.pc() == DebuggerCalls.RETURN_ADDRESS ? debuggerCalls.callerAt(frame.sp()) : null;
    if (halted != null) {
      return Step.to(halted);
    }
    Place place = placeOf(frame);
    if (place.rules.isEmpty() && !frame.isCalling() && !memory.mayHoldCode(frame.pc())) {
      // This is a call through a bad pointer, so nothing has been pushed.
      return called(frame, place, layoutAtEntry.read(frame, memory), frame.isOnUserStack(), false);
    }
    Step step = byRules(frame, place, place.rules);
    boolean certain =
        !place.rules.isEmpty()
            && (step.end == End.RESET
                || (place.inFunctionSymbol && isFinal(step, place.rules.get(0))));
    if (step.caller != null || certain) {
      return step;
    }
    Step other = byReturn(frame, place);
    if (other.caller == null && !place.inFunctionSymbol) {
      other = byGuessedEntry(frame, place);
    }
    return other.caller != null || step.end == End.UNKNOWN_CODE ? other : step;
  }

  /** Whether looking ahead for a return could find no more than the function's entry has shown. */
  private static boolean isFinal(Step step, Rule rule) {
    boolean notCalled = step.end == End.NOT_CALLED || step.end == End.FIRST_FUNCTION;
    return rule.neverLeaves || (notCalled && !rule.hasReti);
  }

  private Place placeOf(CallFrame frame) {
    Place place = places.get(frame.site());
    if (place == null) {
      if (places.size() >= MAX_CACHED_ADDRESSES) {
        places.clear();
      }
      place = new Place();
      Symbol symbol = functions.symbolAt(frame.site()).orElse(null);
      if (symbol != null) {
        place.rules = rulesFrom(symbol.address(), frame);
        place.inFunctionSymbol = symbol.kind() == Symbol.Kind.FUNCTION;
      }
      places.put(frame.site(), place);
    }
    return place;
  }

  private List<Rule> rulesFrom(int entry, CallFrame frame) {
    List<Rule> rules = new ArrayList<>();
    for (boolean userStack : new boolean[] {false, true}) {
      FunctionAnalysis analysis = functions.analysis(entry, userStack);
      AbstractFrameState state = KnownFunctions.stateOf(frame, analysis);
      if (state != null && !analysis.has(Trait.SHARES_FRAME)) {
        rules.add(new Rule(analysis, state, userStack));
      }
      if (rules.isEmpty() || !analysis.has(Trait.SELECTS_STACK)) {
        break;
      }
    }
    return rules;
  }

  private Step byRules(CallFrame frame, Place place, List<Rule> rules) {
    Step step = Step.stop(End.UNKNOWN_CODE);
    for (Rule rule : rules) {
      EntryValues entry = rule.layout.read(frame, memory);
      if (!rule.hasRet && rule.entry == VectorTable.AT_RESET.handler(memory, VectorTable.RESET)) {
        return Step.stop(End.RESET);
      } else if (isHandler(rule)) {
        return interrupted(entry);
      }
      boolean userStack = rule.selectsStack ? rule.userStackOnEntry : frame.isOnUserStack();
      // Code with a RETI may be the rest of a handler, where RP belongs to the interrupted code.
      step = called(frame, place, entry, userStack, rule.hasReti && !rule.hasRet);
      if (step.end == End.FIRST_FUNCTION && isJumpedToByReset(rule)) {
        return Step.stop(End.RESET);
      } else if (step.caller != null) {
        return rule.loadsSp && isEnteredWithFrame(rule, step.caller)
            ? Step.stop(End.UNKNOWN_CODE)
            : step;
      }
    }
    return step;
  }

  private boolean isJumpedToByReset(Rule rule) {
    if (rule.jumpedToByReset == null) {
      int reset = VectorTable.AT_RESET.handler(memory, VectorTable.RESET);
      rule.jumpedToByReset = functions.analysis(reset, false).tailCalls().contains(rule.entry);
    }
    return rule.jumpedToByReset;
  }

  /** A routine that saves a context may run on into the one that restores another. */
  private boolean isEnteredWithFrame(Rule rule, CallFrame caller) {
    OptionalInt target =
        functions.targetOf(Idioms.callBefore(memory, caller.pc()).orElse(caller.pc()));
    return target.isPresent() && functions.passesFrameTo(target.getAsInt(), rule.entry);
  }

  /** A handler that switches tasks, or never returns, is known only by its vector. */
  private boolean isHandler(Rule rule) {
    return rule.returnsAsHandler
        || (!rule.hasRet && new VectorTable(cpu.get(Reg.TBR)).hasHandler(memory, rule.entry));
  }

  private Step byReturn(CallFrame frame, Place place) {
    ReturnSearch.Exit exit = place.hasNoExit ? null : ReturnSearch.from(frame, memory, functions);
    if (exit == null) {
      // With fewer registers known, a search may fail where another would not.
      place.hasNoExit |= frame.knows(Reg.RP) || frame.isCalling();
      return Step.stop(End.UNKNOWN_CODE);
    }
    return exit.fromHandler()
        ? interrupted(exit.values())
        : called(frame, place, exit.values(), exit.userStack(), false);
  }

  /** For a function with no symbol that never returns: tries RP's call, then the last prologue. */
  private Step byGuessedEntry(CallFrame frame, Place place) {
    OptionalInt call =
        frame.knows(Reg.RP) ? Idioms.callBefore(memory, frame.get(Reg.RP)) : OptionalInt.empty();
    OptionalInt target = call.isPresent() ? functions.targetOf(call.getAsInt()) : call;
    if (target.isPresent()) {
      Step step = byRules(frame, place, rulesFrom(target.getAsInt(), frame));
      if (step.caller != null) {
        return step;
      }
    }
    if (place.rulesFromPrologue == null) {
      OptionalInt prologue = prologueBefore(frame);
      place.rulesFromPrologue =
          prologue.isPresent() ? rulesFrom(prologue.getAsInt(), frame) : List.of();
    }
    return byRules(frame, place, place.rulesFromPrologue);
  }

  private OptionalInt prologueBefore(CallFrame frame) {
    if (!frame.isCalling() && Idioms.isPrologue(memory, frame.pc())) {
      int address = frame.pc();
      while (memory.instructionAt(address).operation != Operation.ENTER
          && !Idioms.savesReturnAddress(memory.instructionAt(address))) {
        address += 2;
      }
      return OptionalInt.of(Idioms.firstPushBefore(memory, address));
    }
    for (int back = 2; back < MAX_PROLOGUE_DISTANCE; back += 2) {
      if (Idioms.savesReturnAddress(memory.instructionAt(frame.pc() - back))) {
        return OptionalInt.of(Idioms.firstPushBefore(memory, frame.pc() - back));
      }
    }
    return OptionalInt.empty();
  }

  /** The frame that called {@code callee}, given the registers at the moment of the call. */
  private Step called(
      CallFrame callee, Place place, EntryValues entry, boolean userStack, boolean needsTarget) {
    if (!entry.knows(Reg.RP) || !entry.knows(Reg.SP)) {
      return Step.stop(End.NO_RETURN_ADDRESS);
    }
    int returnAddress = entry.values[Reg.RP];
    int stack = entry.values[Reg.SP];
    boolean inwards =
        userStack == callee.isOnUserStack() && Integer.compareUnsigned(stack, callee.sp()) < 0;
    if (inwards || (stack != callee.sp() && !memory.contains(stack - 4))) {
      return Step.stop(End.BAD_STACK_POINTER);
    }
    if (returnAddress == DebuggerCalls.RETURN_ADDRESS && debuggerCalls.callerAt(stack) != null) {
      return Step.to(frameAt(returnAddress, entry, userStack, Position.CALLING));
    }
    if (place.calls.size() > MAX_CACHED_ADDRESSES / 100) {
      place.calls.clear();
    }
    Call call =
        place.calls.computeIfAbsent(returnAddress, address -> callBefore(address, callee, place));
    boolean sameFrame = stack == callee.sp() && returnAddress == callee.pc();
    if (sameFrame
        || call == Call.NONE_THAT_LEADS_HERE
        || (needsTarget && call != Call.LEADS_HERE)) {
      // Reset leaves RP at 0. A kernel gives a new task that, or a function to end it.
      boolean first = returnAddress == 0 || functions.startsFunction(returnAddress);
      return Step.stop(first ? End.FIRST_FUNCTION : End.NOT_CALLED);
    }
    entry.known &= ~AbstractFrameState.SCRATCH;
    return Step.to(frameAt(returnAddress, entry, userStack, Position.CALLING));
  }

  private Call callBefore(int returnAddress, CallFrame callee, Place place) {
    OptionalInt call = Idioms.callBefore(memory, returnAddress);
    if (call.isEmpty()) {
      return Call.NONE_THAT_LEADS_HERE;
    }
    OptionalInt target = functions.targetOf(call.getAsInt());
    if (target.isEmpty()) {
      return Call.TARGET_UNKNOWN;
    }
    boolean callsEntry = !place.rules.isEmpty() && place.rules.get(0).entry == target.getAsInt();
    return callsEntry || functions.mayLeadTo(target.getAsInt(), callee)
        ? Call.LEADS_HERE
        : Call.NONE_THAT_LEADS_HERE;
  }

  private static CallFrame frameAt(
      int pc, EntryValues entry, boolean userStack, Position position) {
    int[] registers = entry.values;
    int known = entry.known & ~(1 << Reg.PS | 1 << Reg.SSP | 1 << Reg.USP);
    int otherStack = userStack ? Reg.SSP : Reg.USP;
    registers[otherStack] = registers[AbstractValue.OTHER_SP];
    known |= entry.knows(AbstractValue.OTHER_SP) ? 1 << otherStack : 0;
    registers[Reg.PC] = pc;
    return new CallFrame(registers, known, userStack, position);
  }

  /** The frame that a handler interrupted, given the registers on entry to the handler. */
  private Step interrupted(EntryValues entry) {
    if (!entry.knows(AbstractValue.STACKED_PC) || !entry.knows(AbstractValue.STACKED_PS)) {
      return Step.stop(End.NO_RETURN_ADDRESS);
    }
    int[] registers = entry.values;
    int pc = registers[AbstractValue.STACKED_PC];
    int ps = registers[AbstractValue.STACKED_PS];
    if ((ps & ~PS_BITS) != 0 || !memory.mayHoldCode(pc & ~1)) {
      return Step.stop(End.BAD_INTERRUPT_FRAME);
    }
    boolean userStack = (ps & AbstractFrameState.S_FLAG) != 0;
    if (!entry.knows(userStack ? AbstractValue.OTHER_SP : Reg.SP)) {
      return Step.stop(End.BAD_STACK_POINTER);
    }
    registers[Reg.PC] = pc & ~1;
    registers[Reg.PS] = ps;
    registers[Reg.SSP] = registers[Reg.SP] + 8;
    registers[Reg.SP] = registers[userStack ? Reg.USP : Reg.SSP];
    int known = (entry.known & ~(1 << Reg.SSP)) | 1 << Reg.PS;
    known |= entry.knows(Reg.SP) ? 1 << Reg.SSP : 0;
    return Step.to(new CallFrame(registers, known, userStack, Position.INTERRUPTED));
  }
}
