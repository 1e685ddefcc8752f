(** * Programs that evaluate each common part of some formulas once *)
From Coq Require Import FMapPositive.
From HLCP Require Import Terms.

Inductive instruction := Leaf (t : term) | Unary (op : unary) (a : positive) | Binary (op : binary) (a c : positive).

(** The instructions fill the registers 1, 2, and so on. *)
Record program := { code : list instruction; outputs : list positive }.

Section Execution.
  Context {A : Type} (blank : A) (leaf : term -> A) (of_unary : unary -> A -> A) (of_binary : binary -> A -> A -> A).

  Definition read (registers : PositiveMap.t A) j := match PositiveMap.find j registers with Some a => a | None => blank end.

  Fixpoint fill instructions next registers :=
    match instructions with
    | [] => registers
    | i :: rest =>
        let result := match i with
                      | Leaf t => leaf t
                      | Unary op a => of_unary op (read registers a)
                      | Binary op a c => of_binary op (read registers a) (read registers c)
                      end in
        fill rest (Pos.succ next) (PositiveMap.add next result registers)
    end.

  Definition execute prog := map (read (fill (code prog) 1%positive (PositiveMap.empty A))) (outputs prog).
End Execution.

Definition formulas_of := execute 0%term (fun t => t) Un Bin.

Lemma execute_related {A} (related : term -> A -> Prop) blank leaf of_unary of_binary prog :
  (forall t, related t blank) -> (forall t, related t (leaf t)) ->
  (forall op t a, related t a -> related (Un op t) (of_unary op a)) ->
  (forall op t u a c, related t a -> related u c -> related (Bin op t u) (of_binary op a c)) ->
  forall j, related (nth_term (formulas_of prog) j) (nth j (execute blank leaf of_unary of_binary prog) blank).
Proof.
  intros Blank Lf U B. unfold formulas_of, execute, nth_term.
  enough (G : forall next terms values, (forall j, related (read 0%term terms j) (read blank values j)) -> forall j,
    related (read 0%term (fill 0%term (fun t => t) Un Bin (code prog) next terms) j)
            (read blank (fill blank leaf of_unary of_binary (code prog) next values) j)).
  - induction (outputs prog); intros [|j]; cbn [map nth]; auto. apply G. intros j. unfold read. now rewrite !PositiveMap.gempty.
  - induction (code prog) as [|i rest IH]; intros next terms values H; [easy|]. apply IH. intros j. unfold read at 1 5.
    destruct (Pos.eq_dec j next) as [->|]; [rewrite !PositiveMap.gss; destruct i; auto|].
    rewrite !PositiveMap.gso by easy. apply H.
Qed.

(** ** Compiling. Nothing is proved of [allot], for [compile] checks the result. *)

Record workshop := { emitted : list instruction; unused : positive; index : PositiveMap.t (list (instruction * positive)) }.

Definition same_instruction i i' :=
  match i, i' with
  | Leaf t, Leaf u => same t u
  | Unary op _, Unary op' _ => unary_eq_dec op op' &&& true
  | Binary op a c, Binary op' a' c' => binary_eq_dec op op' &&& (Pos.eqb a a' &&& Pos.eqb c c')
  | _, _ => false
  end.

(** An instruction is filed under the latest register that it reads. *)
Definition emit i shop :=
  let key := match i with Leaf _ => 1%positive | Unary _ a => a | Binary _ a c => Pos.max a c end in
  let filed := read [] (index shop) key in
  match find (fun entry => same_instruction i (fst entry)) filed with
  | Some (_, register) => (register, shop)
  | None => (unused shop, {| emitted := i :: emitted shop; unused := Pos.succ (unused shop);
                             index := PositiveMap.add key ((i, unused shop) :: filed) (index shop) |})
  end.

Fixpoint allot t shop :=
  match t with
  | Un op a => let (ra, shop) := allot a shop in emit (Unary op ra) shop
  | Bin op a c => let (ra, shop) := allot a shop in let (rc, shop) := allot c shop in emit (Binary op ra rc) shop
  | _ => emit (Leaf t) shop
  end.

Fixpoint same_terms ts us :=
  match ts, us with [], [] => true | t :: ts, u :: us => same t u &&& same_terms ts us | _, _ => false end.

Definition compile terms : option program :=
  let (registers, shop) :=
    fold_right (fun t '(registers, shop) => let (register, shop) := allot t shop in (register :: registers, shop))
               ([], {| emitted := []; unused := 1; index := PositiveMap.empty _ |}) terms in
  let prog := {| code := rev_append (emitted shop) []; outputs := registers |} in
  if same_terms (formulas_of prog) terms then Some prog else None.

Lemma compile_right terms prog : compile terms = Some prog -> formulas_of prog = terms.
Proof.
  unfold compile. destruct fold_right. destruct same_terms eqn:E; [|easy]. intros [= <-]. revert E.
  generalize (formulas_of {| code := rev_append (emitted w) []; outputs := l |}).
  induction terms; intros [|t ts]; try easy. intros [->%same_eq ?]%andb_prop. f_equal. auto.
Qed.
