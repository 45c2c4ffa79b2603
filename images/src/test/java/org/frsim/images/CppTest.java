package org.frsim.images;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.frsim.images.debuginfo.DebugInfo;
import org.frsim.images.debuginfo.NameText;
import org.frsim.images.debuginfo.Scope;
import org.frsim.images.debuginfo.Type;
import org.frsim.images.debuginfo.Variable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CppTest {
  private final DebugInfo info = new Program(List.of(Samples.image("classes.elf"))).debugInfo();

  /** The expected names are the output of GNU c++filt. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "_ZN3hal4Port4sendEi|hal::Port::send(int)",
        "_ZNK3hal4Port4sendEPKc|hal::Port::send(char const*) const",
        "_ZN10Cyg_ThreadC1EjPFvjEjPcjj|Cyg_Thread::Cyg_Thread(unsigned int, void (*)(unsigned int), unsigned int, char*, unsigned int, unsigned int)",
        "_ZN10Cyg_ThreadD2Ev|Cyg_Thread::~Cyg_Thread()",
        "_ZN11Cyg_CList_TI10Cyg_ThreadE8add_tailEPS0_|Cyg_CList_T<Cyg_Thread>::add_tail(Cyg_Thread*)",
        "_ZTV9Cyg_Alarm|vtable for Cyg_Alarm",
        "_ZL5count|count",
        "_ZZ4mainE5calls|main::calls",
        "_ZN12_GLOBAL__N_14tickEv|(anonymous namespace)::tick()",
        "_Z3maxIiET_S0_S0_|int max<int>(int, int)",
        "_ZN1AplERKS_|A::operator+(A const&)",
        "_Znwj|operator new(unsigned int)",
        "_Z1fRA4_iM1AFvvE|f(int (&) [4], void (A::*)())",
        "_ZN4RingILj8ELb1EE3getEv|Ring<8u, true>::get()",
        "_ZThn8_N1B1fEv|non-virtual thunk to B::f()",
        "_Z4workv.part.0|work() [clone .part.0]",
        "_ZNSt6vectorIiSaIiEE9push_backERKi|std::vector<int, std::allocator<int> >::push_back(int const&)",
        "_ZZ4mainENKUliE_clEi|main::{lambda(int)#1}::operator()(int) const"
      })
  void demanglesAsCxxfiltDoes(String mangled, String expected) {
    assertThat(Demangler.demangle(mangled)).isEqualTo(expected);
  }

  @Property(tries = 2000, seed = "1")
  void anyNameGivesABoundedResult(
      @ForAll
          @Chars({'N', 'E', 'I', 'S', 'T', '_', '1', '0', 'a', 'i', 'P', 'F', 'L', 'Z', 'A', 'C'})
          String rest) {
    assertThat(Demangler.demangle("_Z" + rest))
        .isNotEmpty()
        .hasSizeLessThanOrEqualTo(NameText.MAX_BYTES);
  }

  @Test
  void functionsAreFoundByFullAndShorterNames() {
    assertThat(info.instancesOf("hal::Port::send"))
        .hasSize(2)
        .isEqualTo(info.instancesOf("Port::send"))
        .isEqualTo(info.instancesOf("send"));
    assertThat(info.problems()).isEmpty();
  }

  @Test
  void namesAreLookedUpFromTheInnermostClassOutwards() {
    Scope send = info.instancesOf("send").get(0);
    assertThat(info.variable("level", send).map(Variable::name)).contains("hal::level");
    assertThat(info.variable("::level", send).map(Variable::name)).contains("level");
    assertThat(info.variable("count", send).map(Variable::name)).contains("hal::Port::count");
    assertThat(info.variable("hal::Port::kWidth", null)).isPresent();
    assertThat(info.variable("count", null)).isEmpty();
    assertThat(info.enumerator("Parity::Even", send).map(Type.Enumerator::value)).contains(1L);
  }

  @Test
  void aClassHasItsBasesAndReferencesButNotItsStaticMembers() {
    assertThat(info.type("hal::Port").orElseThrow().members())
        .map(member -> member.offset() + " " + member.type().declare(member.name()))
        .containsExactly(
            "0 hal::Device <hal::Device>",
            "4 hal::Named <hal::Named>",
            "8 int speed",
            "12 int &shared");
  }
}
