(** * A function that rises away from a face of a box is least on that face *)
From HLCP Require Import Comparisons Constants Identity Derivative.

Definition is_slope facts j t slope :=
  knows facts (t, Any) &&& knows facts (derivative j t, Any) &&& knows facts (slope, Any) &&&
  identical (derivative j t) slope.

Lemma is_slope_sound w facts j t slope : Forall (holds w) facts -> is_slope facts j t slope = true ->
  defined w t /\ defined w (derivative j t) /\ eval w (derivative j t) = eval w slope.
Proof.
  intros H [[[T D]%andb_prop S]%andb_prop Same]%andb_prop.
  apply (knows_sound w _ H) in T as [T _], D as [D _], S as [S _]. auto using identical_sound.
Qed.

Record descent := {
  function : term; variable : nat; slope : term;
  upwards : bool;                      (* whether the face is the lower one *)
  face : Q; off_face : bool;           (* whether the box leaves out the face *)
  far_end : option (Q * bool);         (* and whether it leaves out that end *)
  others : list comparison;            (* the bounds on the other variables *)
  strict_on_face : bool; strict_rise : bool }.

Section Descent.
  Variable d : descent.
  Let j := variable d.

  (** On the way from the face, a comes before c. *)
  Definition before (strict : bool) a c :=
    let rel := if strict then Less else AtMost in if upwards d then Compare a rel c else Compare c rel a.

  Definition range (near : bool) (far : bool -> bool) :=
    before near (Num (face d)) (Var j) ::
    match far_end d with Some (c, strict) => [before (far strict) (Var j) (Num c)] | None => [] end.

  (** The three premises have these contexts and goals. *)
  Definition across : context := map fact_of (others d).
  Definition with_face : context := map fact_of (range false Datatypes.id) ++ across.
  Definition between : context := map fact_of (range true (fun _ => true)) ++ across.

  Definition on_face : fact :=
    (fold_powers (substitute (fun i => if Nat.eqb i j then Num (face d) else Var i) (function d)),
     positive_if (strict_on_face d)).
  Definition rise : fact :=
    (Bin Guard (if upwards d then slope d else fold_unary Neg (slope d)) (Bin Guard (slope d) (derivative j (function d))),
     positive_if (strict_rise d)).

  Definition descended : fact := (function d, positive_if (strict_on_face d || strict_rise d && off_face d)).

  Definition descends facts :=
    all (knows_comparison facts) (range (off_face d) Datatypes.id) &&&
    all (fun c => knows_comparison facts c &&& negb (mentions j (lhs c - rhs c))) (others d) &&&
    negb (jumps j (function d)) &&& identical (derivative j (function d)) (slope d).

  Lemma across_holds w facts a : Forall (holds w) facts ->
    all (fun c => knows_comparison facts c &&& negb (mentions j (lhs c - rhs c))) (others d) = true ->
    Forall (holds (update w j a)) across.
  Proof.
    intros H E. apply Forall_map, (all_true _ _ _ E). intros c [K [L R]%negb_true_iff%orb_false_elim]%andb_prop.
    assert (Same : forall t, mentions j t = false -> eval w t = eval (update w j a) t /\ (defined w t <-> defined (update w j a) t)).
    { intros t M. apply agree. intros i Mi. unfold update. destruct (Nat.eqb_spec i j); congruence. }
    apply (knows_comparison_sound w _ _ H) in K. revert K. rewrite !fact_of_spec. unfold true_at.
    now destruct (Same _ L) as [-> ->], (Same _ R) as [-> ->].
  Qed.

  Lemma range_holds w a near far : Forall (holds (update w j a)) (map fact_of (range near far)) <->
    let precedes (strict : bool) a c := if upwards d then if strict then a < c else a <= c else if strict then c < a else c <= a in
    precedes near (number (face d)) a /\ match far_end d with Some (c, strict) => precedes (far strict) a (number c) | None => True end.
  Proof.
    unfold range, before. destruct (far_end d) as [[c strict]|]; [destruct (far strict)|]; destruct (upwards d), near;
      cbn [map]; open_lists; rewrite !fact_of_spec; unfold true_at; cbn; unfold update; rewrite Nat.eqb_refl; tauto.
  Qed.

  Theorem descent_sound facts :
    descends facts = true -> entails with_face (function d, Any) -> entails across on_face -> entails between rise ->
    entails facts descended.
  Proof.
    intros [[[Range Others]%andb_prop Steady%negb_true_iff]%andb_prop Same]%andb_prop Domain Face Rise w H.
    pose proof (fun a => across_holds w facts a H Others) as Across.
    set (step := w j - number (face d)). set (at_ s := update w j (number (face d) + s * step)).
    assert (Here : forall t, eval (at_ 1) t = eval w t /\ (defined (at_ 1) t <-> defined w t)).
    { intros t. apply agree. intros i _. unfold at_, update, step. destruct (Nat.eqb_spec i j) as [->|]; ring. }
    assert (R : Forall (holds (at_ 1)) (map fact_of (range (off_face d) Datatypes.id))).
    { apply Forall_map, (all_true _ _ _ Range). intros c K%(knows_comparison_sound w _ _ H). unfold holds.
      now destruct (Here (fst (fact_of c))) as [-> ->]. }
    apply range_holds in R. cbv zeta in R. rewrite Rmult_1_l in R.
    assert (D : forall s, 0 <= s <= 1 -> defined (at_ s) (function d)).
    { intros s S. apply (Domain (at_ s)), Forall_app. split; [|apply Across]. apply range_holds. revert R. cbv zeta.
      destruct (far_end d) as [[c []]|], (upwards d), (off_face d); unfold Datatypes.id; intros [? ?]; split; try easy; nra. }
    assert (F : has (positive_if (strict_on_face d)) (eval (update w j (number (face d))) (function d))).
    { destruct (Face _ (Across 0)) as [_ F]. revert F. unfold on_face. cbn [fst snd].
      set (by_ i := if Nat.eqb i j then Num (face d) else Var i).
      assert (A : forall a, a = number (face d) -> forall i, eval (update w j 0) (by_ i) = update w j a i).
      { intros a -> i. unfold by_. destruct (Nat.eqb i j) eqn:E; simpl; unfold update; now rewrite E. }
      rewrite eval_fold_powers, eval_substitute.
      - now rewrite (proj1 (agree _ _ _ (fun i _ => A _ eq_refl i))).
      - apply defined_substitute; [intros i; unfold by_; now destruct Nat.eqb|].
        apply (agree _ (at_ 0)); [intros i _; apply A; ring|apply D; lra]. }
    split; [apply Here, D; lra|]. cbn [descended fst snd]. rewrite <- (proj1 (Here _)).
    destruct (Req_dec step 0) as [Z|Moves].
    - unfold at_. rewrite Z, Rmult_0_r, Rplus_0_r. revert F R. rewrite Z.
      destruct (strict_on_face d), (strict_rise d), (off_face d), (upwards d); cbn; lra.
    - assert (S : forall s, 0 < s < 1 -> holds (at_ s) rise).
      { intros s S. apply Rise, Forall_app. split; [|apply Across]. apply range_holds. revert R. cbv zeta.
        assert (step < 0 \/ 0 < step) by lra.
        destruct (far_end d) as [[c []]|], (upwards d), (off_face d); unfold Datatypes.id; intros [? ?]; split; try easy; nra. }
      destruct (mean_value_in_one w j (number (face d)) step (function d) Steady D) as (s & Inner & E);
        [intros s Inner; apply (S s Inner)|].
      unfold at_. rewrite E. destruct (S s Inner) as [(_ & (Ds & Dd & _) & _) Sign].
      fold (at_ s). rewrite (identical_sound _ _ _ Same Dd Ds). revert F Sign. destruct R as [R _].
      cbn [rise fst snd eval binary_value]. assert (step < 0 \/ 0 < step) by lra.
      destruct (upwards d); rewrite ?eval_fold_unary; destruct (strict_on_face d), (strict_rise d), (off_face d); cbn; nra.
  Qed.
End Descent.
