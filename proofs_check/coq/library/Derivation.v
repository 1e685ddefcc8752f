(** * The checker for statements about vectors *)
From HLCP Require Export Lifting.
From HLCP Require Import Constants.

Inductive derivation :=
| Done
(* A statement about numbers holds in each coordinate, with [terms] for its variables. *)
| Apply (terms : list term) (items : list item) (proofs : list proof) (next : derivation)
| Infer (i : inference) (next : derivation)
| Use (rule_number : nat) (next : derivation)
(* The rule gets the next number. *)
| Derive (r : rule) (why next : derivation)
| Split (a c : term) (shown : list comparison) (if_below if_above next : derivation).

Definition normal c := canonical (on_sides fold c).

Definition relation_eq_dec (a c : relation) : {a = c} + {a <> c}.
Proof. decide equality. Defined.

Definition is_known (known : list comparison) c :=
  let (a, rel, e) := normal c in any (fun k => relation_eq_dec rel (how k) &&& same a (lhs k) &&& same e (rhs k)) known.

Definition learn cs (known : list comparison) := map normal cs ++ known.

Fixpoint instantiate terms items known : option (list comparison) :=
  let instance := on_sides (substitute (nth_term terms)) in
  match items with
  | [] => Some known
  | Assume c :: rest => if plain (lhs c - rhs c) &&& is_known known (instance c) then instantiate terms rest known else None
  | Show c :: rest => if plain (lhs c - rhs c) then instantiate terms rest (learn [instance c] known) else None
  end.

Fixpoint derives (why : derivation) (rules : list rule) known goals :=
  let by_rule (r : rule) next := all (is_known known) (fst r) &&& derives next rules (learn (snd r) known) goals in
  match why with
  | Done => all (is_known known) goals
  | Apply terms items proofs next =>
      match instantiate terms items known with
      | Some more => shows items proofs [] &&& derives next rules more goals
      | None => false
      end
  | Infer i next => by_rule (rule_of i) next
  | Use j next => by_rule (nth j rules no_rule) next
  | Derive r why next => derives why rules (learn (fst r) known) (snd r) &&& derives next (rules ++ [r]) known goals
  | Split a c shown if_below if_above next =>
      uniform (a - c) &&& derives if_below rules (learn [a <= c]%comparison known) shown &&&
      derives if_above rules (learn [c <= a]%comparison known) shown &&& derives next rules (learn shown known) goals
  end.

Section Soundness.
  Variable e : state.
  Hypothesis is_proper : proper e.
  Notation true_all := (Forall (everywhere e)).

  Lemma normal_spec c : everywhere e (normal c) <-> everywhere e c.
  Proof.
    rewrite <- (everywhere_on_sides e e fold c eq_refl) by (intros t i _; apply value_fold, is_proper).
    unfold normal. destruct (on_sides fold c) as [a [] a']; try easy. split; intros H i L%H; revert L; unfold true_in; cbn; lra.
  Qed.

  Lemma is_known_sound known c : true_all known -> is_known known c = true -> everywhere e c.
  Proof.
    intros H E. apply normal_spec. unfold is_known in E. destruct (normal c) as [a rel a'].
    apply any_true in E as ([] & K & E). simpl in E. destruct relation_eq_dec; [|easy].
    apply andb_prop in E as [->%same_eq ->%same_eq]. subst. now apply (proj1 (Forall_forall _ _) H).
  Qed.

  Lemma all_known known cs : true_all known -> all (is_known known) cs = true -> true_all cs.
  Proof. intros H E. apply (all_true _ _ _ E). intros c. now apply is_known_sound. Qed.

  Lemma learn_true cs known : true_all cs -> true_all known -> true_all (learn cs known).
  Proof. intros C K. apply Forall_app. split; [|easy]. apply Forall_map. revert C. apply Forall_impl, normal_spec. Qed.

  Lemma instantiate_sound terms items : forall known more,
    each (size e) (fun i => meaning (true_at (fun j => value e (nth_term terms j) i)) items) ->
    true_all known -> instantiate terms items known = Some more -> true_all more.
  Proof.
    assert (Instance : forall c i, plain (lhs c - rhs c) = true ->
      true_in e (on_sides (substitute (nth_term terms)) c) i = true_at (fun j => value e (nth_term terms j) i) c).
    { intros c i [? ?]%andb_prop. unfold true_in, true_at. cbn [on_sides lhs how rhs]. now rewrite !value_instance. }
    induction items as [|[c|c] rest IH]; intros known more M H; cbn [instantiate]; [now intros [= <-]| |];
      destruct plain eqn:P; try easy.
    - destruct is_known eqn:K; [|easy]. apply IH; [|easy]. intros i L. apply (M i L).
      rewrite <- Instance by easy. now apply (is_known_sound known).
    - apply IH; [now intros i [_ ?]%M%meaning_show|]. apply learn_true; [|easy]. repeat constructor.
      intros i [? _]%M%meaning_show. now rewrite Instance.
  Qed.

  Theorem derives_sound why : forall rules known goals,
    derives why rules known goals = true -> Forall (obeys e) rules -> true_all known -> true_all goals.
  Proof.
    induction why as [|terms items proofs next IH|i next IH|j next IH|r why IHwhy next IH|a c shown below IHb above IHa next IH];
      intros rules known goals E Rules H; cbn [derives] in E.
    - now apply (all_known known).
    - destruct instantiate as [more|] eqn:I; [|easy]. apply andb_prop in E as [Shown Next]. apply (IH _ _ _ Next Rules).
      apply (instantiate_sound terms items known); [|easy..]. intros i _. now apply (certified _ _ proofs).
    - apply andb_prop in E as [Premises%all_known Next]; [|easy]. apply (IH _ _ _ Next Rules), learn_true, H.
      now apply inference_sound.
    - apply andb_prop in E as [Premises%all_known Next]; [|easy]. apply (IH _ _ _ Next Rules), learn_true, H.
      revert Premises. destruct (nth_in_or_default j rules no_rule) as [In| ->]; [|easy].
      exact (proj1 (Forall_forall _ _) Rules _ In).
    - apply andb_prop in E as [Why Next]. apply (IH _ _ _ Next); [|easy]. apply Forall_app. split; [easy|].
      repeat constructor. intros Premises. now apply (IHwhy _ _ _ Why), learn_true.
    - apply andb_prop in E as [[[U Below]%andb_prop Above]%andb_prop Next]. apply (IH _ _ _ Next Rules), learn_true, H.
      apply andb_prop in U as [Ua Uc].
      destruct (Rle_dec (value e a O) (value e c O)); [apply (IHb _ _ _ Below Rules)|apply (IHa _ _ _ Above Rules)];
        apply learn_true; try easy; repeat apply Forall_cons; try apply Forall_nil; intros i _; unfold true_in; cbn;
        rewrite (uniform_value e a Ua), (uniform_value e c Uc); lra.
  Qed.
End Soundness.
