(** * The checkers for a step that breaks a lemma, and for a start that meets the assumptions of a theorem *)
From HLCP Require Export Realisation Groups.
From HLCP Require Import Constants Newton.

(** All terms are closed. The settings are theta, tau, kappa, mu0 and eps. The step is a first one, with x = y. *)
Record witness := { groups : list group; settings : list term }.

Section Checkers.
  Variables (F : formulas) (W : witness).
  Open Scope term_scope.

  Definition setting j := nth_term (settings W) j.

  (** The parameters, v and b. *)
  Definition outline (b : group -> term) : table :=
    (0%nat, fun _ => Num (head_count (groups W) # 1)) :: map (fun j => (S j, fun _ => setting j)) (seq 0 5) ++
    [(16%nat, at_v); (21%nat, b)].

  Definition confirms := all (is_true_throughout (groups W) (outline at_b)).

  Definition is_start_witness :=
    well_formed F &&& (0 <? head_count (groups W))%Z &&& confirms ((0 < Name.v)%comparison :: of_parameters).

  Definition stretch := Un Sqrt (Un Sum (half F ^ 2) / Un Sum (Name.b ^ 2)).

  (** The class Skew needs norm b = norm r. *)
  Definition step_b : group -> term :=
    match class_of F with
    | Skew => let c := simplify (ground (groups W) (outline at_b) stretch (group_at [] 0)) in fun g => c * at_b g
    | _ => at_b
    end.

  Definition is_in_class :=
    let product := (half F + Name.b) * (half F - Name.b) in
    match class_of F with
    | Monotone => confirms [0 <= Un Sum product]
    | Skew => covered (outline at_b) stretch &&&
              (confirms [0 < Un Sum (Name.b ^ 2)] ||| confirms [Un Sum (half F ^ 2) = 0])
    | PStar => confirms [0 <= Un Sum (product + Num 4 * Name.kappa * Bin Max product 0)]
    end%comparison.

  (** With k, mu, x and y. Only the class Skew settles is_skew. *)
  Definition step_table : table :=
    let x g := at_v g * Un Sqrt (setting 3) in
    outline step_b ++ [(7%nat, fun _ => 1); (9%nat, fun _ => setting 3); (19%nat, x); (20%nat, x)] ++
    match class_of F with Skew => [(8%nat, fun _ => 1)] | _ => [] end.
End Checkers.

Definition breaks F (claim : rule) W :=
  is_start_witness F W &&& confirms W ((0 < shrinking F)%comparison :: conditions_at F Name.v) &&& is_in_class F W &&&
  (let entries := step_table F W in
   all (is_true_throughout (groups W) entries) (expand F (fst claim)) &&&
   any (is_false_somewhere (groups W) entries) (expand F (snd claim))).

(** A start has no b. *)
Definition meets F I W := is_start_witness F W &&& confirms W (all_located F Name.v (assumed I)).

Section Soundness.
  Variables (F : formulas) (W : witness).
  Hypothesis Checked : is_start_witness F W = true.

  Let count := size_of (groups W).
  Let spread (f : group -> term) : vector := fun i => real (f (group_at (groups W) i)).
  Let o := let at_ j := real (setting W j) in Build_parameters (at_ 0%nat) (at_ 1%nat) (at_ 2%nat) (at_ 3%nat) (at_ 4%nat).
  Let v := spread at_v.
  (** A state with no more than the outline. *)
  Let e := {| size := count; scalars := parameter_values count o; vectors := [v; v; v; v; v; spread at_b] |}.

  Let F_ok : well_formed F = true.
  Proof. now apply andb_prop in Checked as [[? _]%andb_prop _]. Qed.

  Let Size : (1 <= count)%nat.
  Proof.
    apply andb_prop in Checked as [[_ H]%andb_prop _]. apply Z.ltb_lt, IZR_lt in H. rewrite head_count_right in H.
    now apply (INR_lt 0).
  Qed.

  Lemma outline_described : describes (groups W) (outline W at_b) e.
  Proof.
    repeat split; [easy|]. repeat apply Forall_cons; try apply Forall_nil; intros i _; try reflexivity.
    apply head_count_right.
  Qed.

  Lemma confirmed cs : confirms W cs = true -> Forall (everywhere e) cs.
  Proof. apply all_throughout, outline_described. Qed.

  Lemma start_facts : each count (fun i => 0 < v i) /\ admissible o.
  Proof.
    pose proof Checked as [_ H]%andb_prop. apply confirmed, Forall_cons_iff in H as [V H]. split; [exact V|].
    apply (Forall_impl (fun c => true_in e c O)) in H; [|intros c T; now apply T].
    revert H. unfold of_parameters, admissible. open_lists. unfold true_in. cbn. tauto.
  Qed.

  Lemma start_meets I : confirms W (all_located F Name.v (assumed I)) = true ->
    exists P o z0, is_start P (method_from F (n P) o) o z0 /\
                   together (as_written (point_state F (n P) o (scaled z0))) (assumed I).
  Proof.
    intros Assumed. destruct start_facts as [V Admissible]. pose proof Admissible as (_ & _ & Kappa & Mu & _).
    destruct (start_exists count (mu0 o) v Size Mu V) as (P & z & Count & Skew & Feasible & MuZ & Scaled).
    exists P, o, z. split.
    - split; [now rewrite Count|]. split; [easy|]. split; [|easy]. cbn [in_class method_from].
      destruct class_of; [|easy|apply monotone_p_star; [easy|]]; now apply skew_monotone.
    - rewrite Count, together_spec, all_as_written by easy.
      apply (located_spec F e o Name.v); try easy; [|now apply confirmed].
      intros i L. now rewrite Scaled.
  Qed.

  Let r := value e (half F).
  Let b := spread (step_b F W).

  Lemma class_allows :
    is_in_class F W = true -> allows (class_of F) (kappa o) count (fun i => r i + b i) (fun i => r i - b i).
  Proof.
    assert (One : forall c, confirms W [c] = true -> true_in e c O)
      by (intros c H; exact (Forall_inv (confirmed _ H) O Size)).
    unfold b, step_b, is_in_class. destruct class_of; try exact (One _). intros [Covered Lengths]%andb_prop.
    set (c := simplify _). set (A := sum count (fun i => r i ^ 2)). set (B := sum count (fun i => spread at_b i ^ 2)).
    assert (Stretch : real c = sqrt (A / B)).
    { unfold c, real. rewrite eval_simplify. exact (ground_right _ _ e outline_described _ Covered O Size). }
    assert (Either : 0 < B \/ A = 0) by (apply orb_prop in Lengths as [H|H]; [left|right]; exact (One _ H)).
    transitivity (1 * A + - real c ^ 2 * B);
      [apply sum_combine; intros i _; unfold spread, real; cbn [eval binary_value]; ring|].
    rewrite Stretch. destruct Either as [Positive| ->]; [|unfold Rdiv; rewrite Rmult_0_l, sqrt_0; ring].
    rewrite pow2_sqrt; [field; lra|]. apply Rle_mult_inv_pos; [apply squares_nonneg|easy].
  Qed.

  Lemma step_described :
    confirms W ((0 < shrinking F)%comparison :: conditions_at F Name.v) = true -> is_in_class F W = true ->
    exists s, is_step s (method_from F) /\ describes (groups W) (step_table F W) (state_of s).
  Proof.
    intros H Class. apply confirmed, Forall_cons_iff in H as [Shrink Conditions]. destruct start_facts as [V Admissible].
    assert (Scaled : stands e Name.v (scaled (balanced (mu0 o) v)))
      by (intros i L; symmetry; apply balanced_scaled; [apply Admissible|now apply V]).
    destruct (step_exists F count o v (fun i => r i + b i) (fun i => r i - b i)) as (N & M & Dx & Dy & a & Step & B);
      auto using class_allows.
    - now apply (conditions_spec F e o) with (tv := Name.v).
    - rewrite <- (shrinking_value F e o F_ok eq_refl O : _ = shrink (method_from F count o)). exact (Shrink O Size).
    - intros i L. unfold r, half. rewrite (half_p_value F e o F_ok eq_refl Name.v v) by easy. cbn [size e]. field.
    - eexists. split; [exact Step|]. repeat split; [easy|]. unfold step_table. rewrite !Forall_app. repeat split.
      + repeat apply Forall_cons; try apply Forall_nil; intros i L; try reflexivity.
        * apply head_count_right.
        * exact (Scaled i L).
        * symmetry. etransitivity; [exact (B i L)|]. change ((r i + b i - (r i - b i)) / 2 = b i). field.
      + repeat apply Forall_cons; try apply Forall_nil; intros i _; reflexivity.
      + destruct Step as (_ & _ & _ & InClass & _ & _ & _ & _ & _ & _ & IsSkew).
        revert InClass. cbn [method_of in_class method_from].
        case (class_of F); intros InClass; repeat apply Forall_cons; try apply Forall_nil. intros i _.
        symmetry. now destruct IsSkew as [[_ E]|[]].
  Qed.
End Soundness.

Theorem broken F (claim : rule) (W : witness) : breaks F claim W = true -> ~ written F claim.
Proof.
  intros [[[Start Ready]%andb_prop Class]%andb_prop [Premises (c & Conclusion & Fails)%any_true]%andb_prop]%andb_prop.
  rewrite <- written_out. intros Valid. destruct (step_described F W Start Ready Class) as (s & Step & Described).
  apply andb_prop in Start as [[OK _]%andb_prop _]. apply (false_somewhere _ _ _ Described _ Fails).
  clear Fails. revert c Conclusion.
  apply Forall_forall, (expand_spec F s OK Step), (Valid s Step), (expand_spec F s OK Step).
  exact (all_throughout _ _ _ Described _ Premises).
Qed.

Theorem can_start F (I : induction) (W : witness) : meets F I W = true ->
  exists P o z0, is_start P (method_from F (n P) o) o z0 /\
                 together (as_written (point_state F (n P) o (scaled z0))) (assumed I).
Proof. intros [Start Assumed]%andb_prop. now apply (start_meets F W). Qed.
